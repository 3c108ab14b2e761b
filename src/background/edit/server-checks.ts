// What the server must confirm before it is sent ciphertext that nobody could open afterwards.
import * as v from 'valibot';
import { openPrivateKey } from '../../core/crypto/rsa.ts';
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { accountKeys } from '../../core/server/sync-schema.ts';
import { privateKeyOf } from '../../core/vault/profile.ts';
import { requireSession, type Session } from '../account/session.ts';
import { readItem } from '../sync/store.ts';
import { requireVault } from '../sync/vault.ts';

const profileReply = v.object({ id: v.string(), ...accountKeys });

async function readProfile({ api, endpoints }: Session) {
  const parsed = v.safeParse(profileReply, await api.request('GET', '/accounts/profile'));
  if (!parsed.success) throw new Problem('server_malformed', { host: new URL(endpoints.api).host });
  return parsed.output;
}

/**
 * A rotation encrypts the private key anew, so the user key is current exactly when it opens the one that the
 * server holds. The session proves nothing: Bitwarden keeps it through an upgrade of the account's keys.
 */
export async function requireCurrentKey(): Promise<void> {
  const session = await requireSession();
  const wrapped = privateKeyOf(await readProfile(session));
  const current = wrapped
    ? await openPrivateKey(wrapped, session.userKey).then(Boolean, () => false)
    : !(await requireVault()).index.head.keys.privateKey;
  if (!current) throw endForRotation(session);
}

/** Ending the session keeps the member's drafts and expectations for their next sign-in, which signing out would not. */
export function endForRotation(session: Session): Problem {
  session.end({ key: 'edit_keyRotated' });
  return new Problem('edit_keyRotated');
}

/**
 * The first releases that store an item's own key, and the checksum that its addresses then need. Up to 1.29
 * Vaultwarden reports its own version or null, and from 1.30.0 the Bitwarden version that it follows.
 */
const OLDEST = {
  vaultwarden: { reported: '2023.9.1', name: 'Vaultwarden 1.30.0' },
  bitwarden: { reported: '2023.12.0', name: 'Bitwarden 2023.12.0' },
};

const configReply = v.object({
  version: v.nullable(v.pipe(v.string(), v.regex(/^\d+\.\d/))),
  server: v.nullish(v.object({ name: v.nullish(v.string()) })),
});

/** Null when it tells no version: a proxy may hide it, and Vaultwarden had none before 1.26. */
async function readConfig({ api }: Session) {
  const reply = await api.request('GET', '/config').catch((error: unknown) => {
    if (error instanceof Problem && error.key === 'server_proxy') return;
    const status = error instanceof ServerProblem ? error.status : null;
    if (status === null || status === 429 || status >= 500) throw error;
  });
  return v.is(configReply, reply) ? reply : null;
}

/** A server that stores item keys names the property on every item. `accountKeys` came later still. */
async function showsItemKeys(session: Session): Promise<boolean> {
  const [id] = (await requireVault()).index.column('ids');
  if (id !== undefined && 'key' in (await readItem(id)).cipher) return true;
  return (await readProfile(session)).accountKeys !== undefined;
}

/** An older server answers 200 and drops the key. It is asked each time, since it can be upgraded any day. */
export async function requireItemKeys(): Promise<void> {
  const session = await requireSession();
  const config = await readConfig(session);
  const oldest = OLDEST[/vaultwarden/i.test(config?.server?.name ?? '') ? 'vaultwarden' : session.server];
  const keeps = config
    ? (config.version ?? '').localeCompare(oldest.reported, 'en', { numeric: true }) >= 0
    : await showsItemKeys(session);
  if (!keeps) throw new Problem('edit_serverTooOld', { oldest: oldest.name });
}
