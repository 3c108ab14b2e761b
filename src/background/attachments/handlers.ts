import { toBase64 } from '../../core/crypto/base64.ts';
import type { Bytes } from '../../core/crypto/bytes.ts';
import { Problem } from '../../core/problem.ts';
import { onAccountEvent, requireSession } from '../account/session.ts';
import { serve } from '../broker/broker.ts';
import { readAttachment } from '../gate/attachment.ts';
import { keepAwakeDuring } from '../sync/keep-awake.ts';
import { attachmentMessages, type OpenedFile } from './messages.ts';

/** Only a page can start a download, and Chromium takes no message over 64 MB, so a file goes there in parts. */
const PART_BYTES = 4 * 2 ** 20;
/** For a popup that has closed, and will not come for the rest. */
const KEPT_MS = 120_000;

const waiting = new Map<string, Bytes>();

async function open(id: string, at: number): Promise<OpenedFile> {
  const { name, bytes } = await keepAwakeDuring(readAttachment(id, at));
  await requireSession();
  const token = crypto.randomUUID();
  waiting.set(token, bytes);
  setTimeout(() => waiting.delete(token), KEPT_MS);
  return { name, token, parts: Math.max(1, Math.ceil(bytes.length / PART_BYTES)) };
}

async function readPart(token: string, part: number): Promise<string> {
  await requireSession();
  const bytes = waiting.get(token);
  if (!bytes) throw new Problem('popup_downloadInterrupted');
  const end = (part + 1) * PART_BYTES;
  if (end >= bytes.length) waiting.delete(token);
  return toBase64(bytes.subarray(end - PART_BYTES, end));
}

export function startAttachments(): void {
  serve(attachmentMessages, {
    'attachment.open': ({ id, at }) => open(id, at),
    'attachment.part': ({ token, part }) => readPart(token, part),
  });
  onAccountEvent((event) => {
    if (event === 'locked' || event === 'signing-out') waiting.clear();
  });
}
