// The server names what it creates, so a request that is sent twice makes two. What is sent for a draft is
// therefore noted first, and a later Save looks for it.
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { parseSync } from '../../core/server/sync-schema.ts';
import { digestText } from '../../core/vault/stored-item.ts';
import { requireSession } from '../account/session.ts';
import { sync } from '../sync/sync.ts';
import { type Attempt, keepAttempts, readAttempts } from './drafts.ts';
import { request } from './write.ts';

/** `ciphertexts` are a folder's name, or an item's key, which outlives an edit, and its name, which outlives a rotation. */
export interface Creation extends Pick<Attempt, 'ciphertexts'> {
  path: string;
  body: unknown;
}

/** A draft's target, or a new folder by its name. */
interface Source {
  kind: string;
  id: string;
}

const REPLY_TIMEOUT_MS = 5 * 60_000;

const originOf = ({ kind, id }: Source) => `${kind} ${digestText(id)}`;

/** The attempt that the server carried out, if any. */
async function findStored(attempts: Attempt[]): Promise<Attempt | undefined> {
  const accepted = attempts.find((attempt) => attempt.accepted);
  if (accepted || attempts.length === 0) return accepted;
  const { api } = await requireSession();
  const { ciphers, folders } = parseSync(await api.request('GET', '/sync', { timeoutMs: REPLY_TIMEOUT_MS }));
  const stored = new Set([
    ...ciphers.flatMap(({ key, name }) => [key, name]),
    ...folders.map(({ name }) => name),
  ]);
  return attempts.find(({ ciphertexts }) => ciphertexts.some((ciphertext) => stored.has(ciphertext)));
}

/** After a time-out, a cut connection, a 5xx or an unreadable reply, the write may have been carried out. */
const wasRefused = (error: unknown) =>
  error instanceof ServerProblem && error.status !== null && error.status >= 400 && error.status < 500;

/**
 * Resolves once the server holds what `input` asks for, by this call or an earlier one. Throws when an earlier
 * one stored other input. `continued` says that a draft is still open: without one, other input after a
 * finished Save is another item.
 */
export function createOnce(
  source: Source,
  { input, continued }: { input: unknown; continued: boolean },
  prepare: () => Promise<Creation>,
): Promise<void> {
  const origin = originOf(source);
  const digest = digestText(JSON.stringify(input));
  return navigator.locks.request(`create ${origin}`, async () => {
    const noted = await readAttempts(origin);
    const earlier = noted.filter((attempt) => !attempt.accepted || continued || attempt.digest === digest);
    const stored = await findStored(earlier);
    if (stored && stored.digest !== digest) throw new Problem('edit_alreadySaved');
    if (stored) return keepAttempts(origin, [{ ...stored, accepted: true }]);

    const { path, body, ciphertexts } = await prepare();
    const attempt = { origin, digest, ciphertexts, accepted: false };
    await keepAttempts(origin, [...earlier, attempt]);
    await request('POST', path, body).catch(async (error: unknown) => {
      if (wasRefused(error)) await keepAttempts(origin, earlier);
      // If it did arrive, the list shows it before the member types it in again.
      else sync().catch(() => {});
      throw error;
    });
    await keepAttempts(origin, [{ ...attempt, accepted: true }]);
  });
}

/** For when the member is done with it: the same input then makes another. */
export function forgetAttempts(source: Source): Promise<void> {
  return keepAttempts(originOf(source), []);
}
