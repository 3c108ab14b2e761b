import { flagsOf, type Grant, GRANTS, type HeldGrant, type ItemState } from '../access/model.ts';
import type { Cipher } from '../server/sync-schema.ts';
import { objectOf } from './json.ts';

/**
 * Where an item sits for this member, and their rights on it. None of this moves the item's revision date,
 * so it is taken afresh from every sync. Many items share one placement.
 */
export interface Placement {
  organizationId: string | null;
  collectionIds: string[];
  folderId: string | null;
  favorite: boolean;
  state: ItemState;
  edit: boolean;
  viewPassword: boolean;
  canDelete: boolean;
  canRestore: boolean;
}

export function heldGrants(collectionIds: string[], grants: ReadonlyMap<string, Grant>): HeldGrant[] {
  return collectionIds.flatMap((collectionId) => {
    const grant = grants.get(collectionId);
    return grant ? [{ collectionId, grant }] : [];
  });
}

/** For an item that lacks flags of its own: its best-ranked collection, or else the least access. */
function inheritedFlags(collectionIds: string[], grants: ReadonlyMap<string, Grant>) {
  const held = new Set(collectionIds.map((id) => grants.get(id)));
  return flagsOf(GRANTS.findLast((grant) => held.has(grant)) ?? 'viewHidden');
}

/** The official server repeats an id for each of the member's groups that grants the collection. */
export function collectionIdsOf({ collectionIds }: Cipher): string[] {
  const ids = Array.isArray(collectionIds) ? collectionIds.map(String) : [];
  return ids.length > 1 ? [...new Set(ids)] : ids;
}

export function placementOf(cipher: Cipher, grants: ReadonlyMap<string, Grant>): Placement {
  // Only a missing owner makes an item personal; an unreadable one matches no membership, and is denied.
  const organizationId = cipher.organizationId == null ? null : String(cipher.organizationId);
  const personal = organizationId === null;
  const collectionIds = collectionIdsOf(cipher);
  const edit = personal || (cipher.edit ?? !inheritedFlags(collectionIds, grants).readOnly) === true;
  const permissions = objectOf(cipher.permissions);
  return {
    organizationId,
    collectionIds,
    folderId: typeof cipher.folderId === 'string' ? cipher.folderId : null,
    favorite: cipher.favorite === true,
    state: cipher.deletedDate ? 'trashed' : cipher.archivedDate ? 'archived' : 'active',
    edit,
    viewPassword:
      personal || (cipher.viewPassword ?? !inheritedFlags(collectionIds, grants).hidePasswords) === true,
    canDelete: (permissions.delete ?? edit) === true,
    canRestore: (permissions.restore ?? edit) === true,
  };
}

/** Equal for equal placements, and several times cheaper than JSON. */
export function placementKey(placement: Placement): string {
  const { edit, viewPassword, canDelete, canRestore, favorite } = placement;
  const flags = +edit | (+viewPassword << 1) | (+canDelete << 2) | (+canRestore << 3) | (+favorite << 4);
  const owner = placement.organizationId === null ? '' : `@${placement.organizationId}`;
  return `${flags} ${placement.state} ${owner} ${placement.folderId} ${placement.collectionIds.join()}`;
}
