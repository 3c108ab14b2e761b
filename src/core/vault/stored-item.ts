import { isBlob } from '../crypto/blob.ts';
import { listOf } from '../item/json.ts';
import type { Cipher } from '../server/sync-schema.ts';

/** What IndexedDB keeps of an item: all but its placement, which the index holds, and what is not its content. */
export function storedForm(cipher: Cipher): string {
  return JSON.stringify({
    ...cipher,
    collectionIds: undefined,
    folderId: undefined,
    favorite: undefined,
    edit: undefined,
    viewPassword: undefined,
    permissions: undefined,
    // The official server repeats a classic item's fields here.
    data: isBlob(cipher.data) ? cipher.data : undefined,
    // A download address holds a token that differs in every reply.
    attachments:
      cipher.attachments && listOf(cipher.attachments).map((file) => ({ ...file, url: undefined })),
  });
}

const encoder = new TextEncoder();
let bytes = new Uint8Array(0);
let words = new Int32Array(0);

/**
 * A 60-bit digest, to tell whether an item's stored form or the wrapped key above it changed. A revision
 * date cannot: a key rotation or a repair need not move it. This is no defence and need not be one, since a
 * server that forced a collision would gain only what it gains by sending the old item again.
 */
export function digestText(text: string): string {
  if (bytes.length < text.length * 3 + 4) {
    words = new Int32Array(text.length + 1024);
    bytes = new Uint8Array(words.buffer);
  }
  const { written } = encoder.encodeInto(text, bytes);
  bytes.fill(0, written, written + 4);
  const view = words;
  let low = written;
  let high = 0;
  for (let at = 0, end = (written + 3) >> 2; at < end; at++) {
    low = Math.imul(low ^ view[at]!, 0x9e3779b1);
    low = (low << 15) | (low >>> 17);
    high = (Math.imul(high, 0x85ebca6b) + low) | 0;
  }
  return `${low >>> 2}.${high >>> 2}`;
}
