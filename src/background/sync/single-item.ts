// One item, fetched alone. Its content changes, and never the member's rights.
import { listOf, objectOf } from '../../core/item/json.ts';
import { ServerProblem } from '../../core/server/http.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import { readIndex } from '../../core/vault/read-index.ts';
import { replaceItem } from '../../core/vault/replace-item.ts';
import { storedForm } from '../../core/vault/stored-item.ts';
import { announce } from '../../platform/announcements.ts';
import type { Session } from '../account/session.ts';
import { commit, readStored } from './item-store.ts';
import { measure } from './measure.ts';
import { indexRecord, replaceVault, reusableIndex } from './vault.ts';

/** For an item that the member may no longer read, Vaultwarden answers 400 and the official server 404. */
const REFUSALS = [400, 404];

/** The item as the server holds it, or null when it is no longer this member's. Throws when there is no answer. */
export async function fetchItem({ api, server }: Session, id: string): Promise<Cipher | null> {
  try {
    const cipher = objectOf(await api.request('GET', `/ciphers/${encodeURIComponent(id)}/details`));
    if (cipher.id !== id) return null;
    if (server === 'bitwarden' || cipher.organizationId == null) return cipher as Cipher;
    // Vaultwarden still pushes and gives an item to a revoked member, but leaves the organisation out of this.
    const { organizations } = objectOf(await api.request('GET', '/accounts/profile'));
    return listOf(organizations).some((held) => held.id === cipher.organizationId)
      ? (cipher as Cipher)
      : null;
  } catch (error) {
    if (error instanceof ServerProblem && REFUSALS.includes(error.status ?? 0)) return null;
    throw error;
  }
}

/**
 * Stores the server's version of an item that the vault holds. 'unexplained': the item is as it was, or is not
 * in the vault, so the change lies elsewhere. 'refused': only a download can say what became of it.
 */
export async function updateItem(
  session: Session,
  id: string,
): Promise<'stored' | 'unexplained' | 'refused'> {
  const before = await reusableIndex(session);
  if (!before) return 'refused';
  const old = readIndex(before);
  if (!old.has(id)) return 'unexplained';
  const cipher = await fetchItem(session, id);
  const parsedAt = performance.now();
  const index = cipher && (await replaceItem(before, cipher, session.userKey));
  if (!index) return 'refused';

  const [vault, stored] = [readIndex(index), storedForm(cipher)];
  const isInPlace = vault.placement(id) === old.placement(id);
  if (isInPlace && (await readStored([id]))[0] === stored) return 'unexplained';
  const records = [await indexRecord(session, index)];
  await commit({ written: [[id, stored]], removed: [], fromScratch: false, records, signal: session.signal });
  replaceVault(session, vault);
  measure('sync: store one item', parsedAt);
  announce('vault');
  return 'stored';
}
