import { defaultMatchOf } from '../../core/access/policies.ts';
import type { ItemAddresses, MatchRules } from '../../core/address/match.ts';
import type { SavedUri } from '../../core/address/saved.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { Problem } from '../../core/problem.ts';
import { inSlices } from '../../core/slices.ts';
import { decodeIndex, encodeIndex, type VaultIndex } from '../../core/vault/index-format.ts';
import { openOrganizationKeys } from '../../core/vault/organization-keys.ts';
import { readIndex, type Vault } from '../../core/vault/read-index.ts';
import { readRecord } from '../../platform/database.ts';
import { decryptRecord, encryptRecord, type EncryptedRecord } from '../../platform/encrypted-records.ts';
import { getSession, requireSession, type Session } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { withCacheKey } from '../account/storage-keys.ts';
import { agreesWith } from './item-store.ts';

const INDEX_RECORD = 'index';
/** Set by wxt.config.ts. It changes with src/core and with the libraries. */
export const CORE_DIGEST = import.meta.env.CORE_DIGEST as string;

// Held by the session, so nothing decrypted outlives a lock.
const open = new WeakMap<Session, Promise<Vault | null>>();

async function load(session: Session): Promise<Vault | null> {
  const encrypted = await readRecord<EncryptedRecord>(INDEX_RECORD);
  if (!encrypted) return null;
  return readIndex(
    decodeIndex(await withCacheKey(session, (key) => decryptRecord(INDEX_RECORD, encrypted, key))),
  );
}

/** Null before the first sync. An index that cannot be read is as good as none: the next sync builds it again. */
export function vaultOf(session: Session): Promise<Vault | null> {
  const known = open.get(session);
  if (known) return known;
  const vault: Promise<Vault | null> = load(session).catch(() => {
    // The failure may pass, so the next caller tries again.
    if (open.get(session) === vault) open.delete(session);
    return null;
  });
  open.set(session, vault);
  return vault;
}

/** The stored index, if this code derived it and the item store agrees with it. */
export async function reusableIndex(session: Session): Promise<VaultIndex | null> {
  const index = (await vaultOf(session))?.index;
  return index?.head.derivedBy === CORE_DIGEST && (await agreesWith(index)) ? index : null;
}

export async function indexRecord(
  { cacheKey }: Session,
  index: VaultIndex,
): Promise<[string, EncryptedRecord]> {
  return [INDEX_RECORD, await encryptRecord(INDEX_RECORD, await inSlices(encodeIndex(index)), cacheKey)];
}

export function replaceVault(session: Session, vault: Vault): void {
  open.set(session, Promise.resolve(vault));
}

/** Null when locked, and before the first sync. */
export async function getVault(): Promise<Vault | null> {
  const session = await getSession();
  return session && vaultOf(session);
}

export async function requireVault(): Promise<Vault> {
  const vault = await vaultOf(await requireSession());
  if (!vault) throw new Problem('vault_notSynced');
  return vault;
}

/** The key that protects an organisation's items, or with null the member's own. */
export async function ownerKey(organizationId: string | null): Promise<SymmetricKey> {
  const session = await requireSession();
  if (organizationId === null) return session.userKey;
  const vault = await requireVault();
  const key = (await openOrganizationKeys(vault.index.head.keys, session.userKey)).get(organizationId);
  if (!key) throw new Problem('vault_noOrganizationKey');
  return key;
}

/** The rules by which every item's addresses are read: the organisations', the member's and the server's. */
export async function sharedMatchRules(vault: Vault): Promise<Omit<MatchRules, 'restricted'>> {
  const { defaultMatch, hostMatchRestricted } = await getSettings();
  return {
    organizationMatch: defaultMatchOf(vault.overview.subject),
    memberMatch: defaultMatch,
    equivalents: vault.equivalentDomains,
    hostMatchRestricted,
  };
}

/** Where an item may go. A restricted one matches more narrowly. */
export async function addressesOf(uris: SavedUri[], restricted: boolean): Promise<ItemAddresses> {
  return { uris, rules: { ...(await sharedMatchRules(await requireVault())), restricted } };
}
