// The server names what it creates, so a request that is sent twice makes two. What was sent for a draft is
// therefore noted first, and a later Save looks for it.
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { parseSync } from '../../core/server/sync-schema.ts';
import { digestText } from '../../core/vault/stored-item.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { requireSession } from '../account/session.ts';
import { request } from './write.ts';

export interface Creation {
  path: string;
  body: unknown;
  /** Ciphertext that the server stores as it is, and that nothing else has: an item's key, a folder's name. */
  ciphertext: unknown;
}

interface Attempt extends Pick<Creation, 'ciphertext'> {
  /** Of what the member asked for. */
  digest: string;
  accepted: boolean;
}

/** A draft, or a folder by its name. */
interface Origin {
  kind: string;
  id: string;
}

const REPLY_TIMEOUT_MS = 5 * 60_000;

const entryOf = ({ kind, id }: Origin) => `attempts.${kind}.${digestText(id)}`;

/** The attempt that the server carried out, if any. */
async function findStored(attempts: Attempt[]): Promise<Attempt | undefined> {
  const accepted = attempts.find((attempt) => attempt.accepted);
  if (accepted || attempts.length === 0) return accepted;
  const { api } = await requireSession();
  const { ciphers, folders } = parseSync(await api.request('GET', '/sync', { timeoutMs: REPLY_TIMEOUT_MS }));
  const stored = new Set([...ciphers.map(({ key }) => key), ...folders.map(({ name }) => name)]);
  return attempts.find(({ ciphertext }) => stored.has(ciphertext));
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
  origin: Origin,
  { input, continued }: { input: unknown; continued: boolean },
  prepare: () => Promise<Creation>,
): Promise<void> {
  const entry = entryOf(origin);
  const digest = digestText(JSON.stringify(input));
  async function note(attempts: Attempt[]) {
    await requireSession();
    await sessionStore.set(entry, attempts);
  }
  return navigator.locks.request(entry, async () => {
    const noted = (await sessionStore.get<Attempt[]>(entry)) ?? [];
    const earlier = noted.filter((attempt) => !attempt.accepted || continued || attempt.digest === digest);
    const stored = await findStored(earlier);
    if (stored && stored.digest !== digest) throw new Problem('edit_alreadySaved');
    if (stored) return note([{ ...stored, accepted: true }]);

    const { path, body, ciphertext } = await prepare();
    await note([...earlier, { ciphertext, digest, accepted: false }]);
    await request('POST', path, body).catch(async (error: unknown) => {
      if (wasRefused(error)) await note(earlier);
      throw error;
    });
    await note([{ ciphertext, digest, accepted: true }]);
  });
}

/** For when the member is done with it: the same input then makes another. */
export function forgetAttempts(origin: Origin): Promise<void> {
  return sessionStore.remove(entryOf(origin));
}
