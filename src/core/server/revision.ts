// The small questions that say whether a download would bring anything new. docs/architecture.md has what they miss.
import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64 } from '../crypto/base64.ts';
import { toUtf8 } from '../crypto/bytes.ts';
import type { Api } from './api.ts';

export interface Revision {
  /** Of all the answers. */
  digest: string;
  /** The last change was over when they were given. If not, the same answers later prove nothing. */
  settled: boolean;
}

/** Vaultwarden moves the date before it makes the change, and two changes can fall in one millisecond. */
const SETTLING_MS = 5000;
const TIMEOUT_MS = 5000;

/**
 * Asks for the account's revision date. Bitwarden does not move that when it revokes a member, disables an
 * organisation or changes its settings, so the profile and the member's collections count too.
 * Null when an answer is missing.
 */
export async function askRevision(api: Pick<Api, 'reply'>): Promise<Revision | null> {
  const ask = (path: string) => api.reply('GET', path, { timeoutMs: TIMEOUT_MS });
  const replies = await Promise.all([
    ask('/accounts/revision-date'),
    ask('/accounts/profile'),
    ask('/collections'),
  ]).catch(() => null);
  if (!replies) return null;
  const [{ json: changedAt, date }] = replies;
  if (typeof changedAt !== 'number') return null;
  return {
    digest: toBase64(sha256(toUtf8(JSON.stringify(replies.map(({ json }) => json))))),
    settled: (Date.parse(date ?? '') || Date.now()) - changedAt >= SETTLING_MS,
  };
}

/** `before` must have been asked before the download that it speaks for began. */
export function isUnchanged(before: Revision | null, now: Revision | null): boolean {
  return before !== null && before.settled && before.digest === now?.digest;
}
