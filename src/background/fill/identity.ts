import { CONTACT_FIELDS, type IdentityCalls } from '../../core/identity-protocol.ts';
import { isSameSite } from '../../core/address/site.ts';
import { Problem } from '../../core/problem.ts';
import {
  ANSWER_TIMEOUT_MS,
  type Frame,
  injectScript,
  isWebFrame,
  sendToFrame,
  withTimeout,
} from '../../platform/frames.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { type FillTicket, permitIdentity } from '../gate/fill-conditions.ts';
import { isFrameShown } from './choose-frame.ts';
import type { FillResult } from './messages.ts';

function ask<Call extends keyof IdentityCalls>(
  frame: Frame,
  identity: Call,
  input: Parameters<IdentityCalls[Call]>[0],
) {
  return sendToFrame(frame, { identity, input }) as Promise<Awaited<ReturnType<IdentityCalls[Call]>> | null>;
}

async function survey(frame: Frame) {
  await injectScript(frame, '/identity.js');
  const found = await ask(frame, 'survey', null);
  return found?.boxes && (await isFrameShown(frame)) ? { frame, ...found } : undefined;
}

/** Fills one form: the one with the focus, or else the largest, and of two alike the site's own. */
export async function fillIdentity(
  ticket: FillTicket,
  frames: Frame[],
  confirmed: string,
): Promise<FillResult> {
  const pageUrl = frames[0]?.url ?? '';
  const allowed = (await allowedFrames(frames)).filter(isWebFrame);
  const surveys = await Promise.all(allowed.map((frame) => withTimeout(ANSWER_TIMEOUT_MS, survey(frame))));
  const isOwn = ({ url }: Frame) => Number(isSameSite(url, pageUrl));
  const [best] = surveys
    .filter((found) => found !== undefined)
    .toSorted(
      (a, b) => Number(b.focused) - Number(a.focused) || b.boxes - a.boxes || isOwn(b.frame) - isOwn(a.frame),
    );
  if (!best) throw new Problem('identity_noForm');

  const { frame, origin, token } = best;
  const permit = permitIdentity(
    ticket,
    pageUrl,
    { url: frame.url, origin, ancestors: [], destinations: [] },
    confirmed,
  );
  if ('question' in permit) return permit;
  const values = await permit.release(CONTACT_FIELDS.map((name) => `identity.${name}`));
  const contact = Object.fromEntries(CONTACT_FIELDS.map((name) => [name, values[`identity.${name}`]]));
  const filled = await withTimeout(ANSWER_TIMEOUT_MS, ask(frame, 'put', { token, contact }));
  if (!filled) throw new Problem(filled === 0 ? 'identity_nothingFits' : 'fill_pageChanged');
  return { status: 'filled', method: permit.method };
}
