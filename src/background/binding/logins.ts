// An admin's changes to one login. Each write leaves every secret in the item, and is read back before the next.
import { decide } from '../../core/access/decide.ts';
import type { SavedUri } from '../../core/address/saved.ts';
import { BoundLogin, withNewFile } from '../../core/binding/bound-login.ts';
import { currentKey, type Keyring } from '../../core/binding/keyring.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { Content } from '../../core/item/content.ts';
import { type JsonObject, objectOf } from '../../core/item/json.ts';
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import { requireSession } from '../account/session.ts';
import { itemPath, requestBody, writable } from '../edit/write.ts';
import { sync } from '../sync/sync.ts';
import { ownerKey, requireVault } from '../sync/vault.ts';
import { keyringOf, readKeyring } from './device.ts';

export interface LoginTarget {
  organizationId: string;
  id: string;
  /** Also opens a login that the record's keys do not. */
  recoveryKey?: string;
}

interface Reading {
  stored: Cipher;
  key: SymmetricKey;
  /** Null when it is not bound. */
  login: BoundLogin | null;
  keyring: Keyring;
}

/** Binding takes three turns. The rest is for another admin's writes in between. */
const TURNS = 8;

/**
 * Each server takes a save whose `lastKnownRevisionDate` is up to this much behind the item's. Naming the oldest
 * date that it still takes makes it refuse the save as soon as anyone else has saved first.
 */
const TOLERANCE_MS = { vaultwarden: 1998, bitwarden: 998 };

/** On Bitwarden an admin reaches an item outside their own grants only by the admin routes. */
async function routesTo(id: string): Promise<{ read: string; write: string }> {
  const vault = await requireVault();
  const { subject } = vault.overview;
  const access = vault.has(id) && { ...vault.access(id), state: 'active' as const };
  const own = subject.server === 'vaultwarden' || (access && decide(subject, 'editSecret', access).allow);
  return { read: itemPath(id, own ? '/details' : '/admin'), write: itemPath(id, own ? '' : '/admin') };
}

async function openStored(stored: Cipher, { organizationId, recoveryKey }: LoginTarget): Promise<Reading> {
  const key = await ownerKey(organizationId);
  const content = await Promise.try(() => new Content(stored, key)).catch(() => null);
  if (!content || stored.organizationId !== organizationId) throw new Problem('rule_broken');
  if (content.section !== 'login' || content.blob) throw new Problem('binding_notBindable');
  async function open() {
    const keyring = await (recoveryKey
      ? readKeyring(organizationId, recoveryKey)
      : keyringOf(organizationId));
    return { keyring, login: content?.isBound ? await BoundLogin.open(stored, key, keyring) : null };
  }
  let { keyring, login } = await open();
  // Another admin may have replaced the key since the last sync.
  if (login?.fault && !recoveryKey) ({ keyring, login } = await sync().then(open));
  if (login && login.fault !== null) throw new Problem(`rule_bound_${login.fault}`);
  return { stored, key, keyring, login };
}

/** Stores what `next` makes of the server's item, until it has nothing left to change. */
export async function changeLogin(
  target: LoginTarget,
  next: (reading: Reading) => Promise<JsonObject | null>,
): Promise<void> {
  const [{ api, server }, routes] = await Promise.all([requireSession(), routesTo(target.id)]);
  let refusedAt: unknown;
  for (let turn = 0; turn < TURNS; turn++) {
    const stored = { ...objectOf(await api.request('GET', routes.read)), id: target.id } as Cipher;
    const changed = await next(await openStored(stored, target));
    if (!changed) return;
    const revision = String(stored.revisionDate);
    // A refusal although nobody saved: this server's tolerance is smaller.
    const known =
      refusedAt === revision ? revision : new Date(Date.parse(revision) - TOLERANCE_MS[server]).toISOString();
    const body = await requestBody(writable(changed), known);
    await api.request('PUT', routes.write, { body }).catch((error: unknown) => {
      if (!(error instanceof ServerProblem && /out of date/i.test(error.serverMessage ?? ''))) throw error;
      refusedAt = revision;
    });
  }
  throw new Problem('binding_keepsChanging');
}

/** `addresses` are those that the admin saw: binding would vouch for one that was added since. */
export function bindLogin(target: LoginTarget, addresses: SavedUri[]): Promise<void> {
  const listOf = (uris: SavedUri[]) => JSON.stringify(uris.map(({ uri, match }) => [uri, match]));
  return changeLogin(target, async ({ stored, key, login, keyring }) => {
    const to = await currentKey(keyring);
    if (login?.review().addedSecret) throw new Problem('binding_reviewFirst');
    if (login) return login.settled(to);
    if (listOf(new Content(stored, key).uris) !== listOf(addresses))
      throw new Problem('binding_changedSince');
    return withNewFile(stored, key, to);
  });
}

export function unbindLogin(target: LoginTarget): Promise<void> {
  return changeLogin(target, async ({ login }) => login && login.unbound());
}

/** Moves a bound login to the newest key, and finishes its binding. */
export function settleLogin(target: LoginTarget): Promise<void> {
  return changeLogin(target, async ({ login, keyring }) => login && login.settled(await currentKey(keyring)));
}

export interface Resolution {
  /** The item's revision date when the admin was shown the change. */
  revision: string | null;
  part: 'secrets' | 'addresses';
  accept: boolean;
}

export function resolveLogin(target: LoginTarget, { revision, part, accept }: Resolution): Promise<void> {
  return changeLogin(target, async ({ stored, login, keyring }) => {
    if (!login) throw new Problem('binding_changedSince');
    const { addedSecret, addedAddresses, removedAddresses } = login.review();
    if (!(part === 'secrets' ? addedSecret : addedAddresses.length + removedAddresses.length > 0))
      return null;
    if (stored.revisionDate !== revision) throw new Problem('binding_changedSince');
    return login.resolved(part, accept, await currentKey(keyring));
  });
}
