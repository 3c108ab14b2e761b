import { decide } from '../../core/access/decide.ts';
import { flagsOf } from '../../core/access/model.ts';
import { encryptText } from '../../core/crypto/enc-string.ts';
import type { ItemChanges, Placing } from '../../core/item/form.ts';
import { type JsonObject, listOf, objectOf } from '../../core/item/json.ts';
import { Problem } from '../../core/problem.ts';
import { authorise, authoriseAction, type OpenItem } from '../gate/authorise.ts';
import { ownerKey, requireVault } from '../sync/vault.ts';
import { actionsFor, applyChanges } from './changes.ts';
import { withHistory } from './history.ts';
import type { Written } from './messages.ts';
import { fieldKeyOf, makeItemKey, recrypt, withChecksums } from './rekey.ts';
import { checkAgainstServer, itemPath, requestBody, requireRevision, writable, write } from './write.ts';

/** Throws unless the member may add an item of this type to each collection, or to their personal vault. */
export async function requireDestination(
  type: number,
  organizationId: string | null,
  collectionIds: string[],
): Promise<void> {
  const { subject, collections } = (await requireVault()).overview;
  const grants = collectionIds.map((collectionId) => {
    const held = collections.find(({ id }) => id === collectionId);
    if (held?.organizationId !== organizationId) throw new Problem('edit_collectionGone');
    return { collectionId, grant: held.grant };
  });
  const decision = decide(subject, 'create', { kind: 'destination', organizationId, type, grants });
  if (!decision.allow) throw new Problem(decision.rule);
}

export async function saveItem(id: string, revision: string | null, changes: ItemChanges): Promise<Written> {
  const item = await checkAgainstServer(async () => {
    const current = await authorise(id, 'edit');
    requireRevision(current, revision);
    for (const action of actionsFor(current.cipher, changes)) await authoriseAction(current, action);
    return current;
  });
  const key = await fieldKeyOf(item);
  const edited = withHistory(applyChanges(writable(item.cipher), changes, key), item, changes, key);
  return write('PUT', itemPath(id), await requestBody(edited, revision));
}

/** Folder and favourite are the member's own, also on an item that they cannot edit. */
export async function organiseItem(
  id: string,
  change: { folderId?: string | null; favorite?: boolean },
): Promise<Written> {
  const { summary } = await authorise(id, 'organise');
  const { folderId = summary.folderId, favorite = summary.favorite } = change;
  return write('PUT', itemPath(id, '/partial'), { folderId, favorite });
}

export async function trashItem(id: string): Promise<Written> {
  await authorise(id, 'trash');
  // A POST to the same path destroys the item.
  return write('PUT', itemPath(id, '/delete'));
}

export async function restoreItem(id: string): Promise<Written> {
  await authorise(id, 'restore');
  return write('PUT', itemPath(id, '/restore'));
}

async function post(
  properties: JsonObject,
  { organizationId, collectionIds, folderId }: Placing,
): Promise<Written> {
  const cipher = await requestBody({ ...properties, folderId, favorite: false });
  return organizationId === null
    ? write('POST', '/ciphers', cipher)
    : write('POST', '/ciphers/create', { cipher, collectionIds });
}

export async function createItem(type: number, changes: ItemChanges, placing: Placing): Promise<Written> {
  await requireDestination(type, placing.organizationId, placing.collectionIds);
  const { key, owned } = await makeItemKey(placing.organizationId);
  return post(applyChanges({ type, reprompt: 0, ...owned }, changes, key), placing);
}

/** A clone has a key of its own, and neither history nor attachments. A passkey must exist only once. */
export async function cloneItem(
  id: string,
  revision: string | null,
  changes: ItemChanges,
  placing: Placing,
): Promise<Written> {
  const source = await checkAgainstServer(async () => {
    const current = await authorise(id, 'clone');
    requireRevision(current, revision);
    await requireDestination(current.access.type, placing.organizationId, placing.collectionIds);
    return current;
  });
  const kept: JsonObject = {
    ...writable(source.cipher),
    key: null,
    passwordHistory: null,
    archivedDate: null,
  };
  if (kept.login) kept.login = { ...objectOf(kept.login), fido2Credentials: null };
  const { key, owned } = await makeItemKey(placing.organizationId);
  const copy = withChecksums(recrypt(kept, await fieldKeyOf(source), key), source, key);
  return post(applyChanges({ ...copy, ...owned }, changes, key), placing);
}

/** Everything is encrypted again for the organisation, the keys of the attachments included. */
async function share(item: OpenItem, organizationId: string, collectionIds: string[]): Promise<Written> {
  const attachments = listOf(item.cipher.attachments);
  // Such a file is encrypted under the member's own key, and would have to be uploaded again.
  if (attachments.some(({ key }) => !key)) throw new Problem('edit_oldAttachment');
  const attachments2 = Object.fromEntries(
    attachments.map(({ id, fileName, key }) => [id, { fileName, key }]),
  );
  const { key, owned } = await makeItemKey(organizationId);
  const moved = recrypt({ ...writable(item.cipher), key: null, attachments2 }, await fieldKeyOf(item), key);
  const cipher = await requestBody(
    { ...withChecksums(moved, item, key), ...owned },
    item.cipher.revisionDate,
  );
  return write('PUT', itemPath(item.cipher.id, '/share'), { cipher, collectionIds });
}

/** `wanted` is where the item is to be, among the collections that the member can write to. */
export async function assignItem(id: string, organizationId: string, wanted: string[]): Promise<Written> {
  const item = await checkAgainstServer(() => authorise(id, 'assign'));
  const { access } = item;
  if (access.organizationId !== null && access.organizationId !== organizationId)
    throw new Problem('edit_otherOrganization');
  // Both servers leave the item in the member's view-only collections, and Vaultwarden refuses to hear of them.
  const fixed = access.grants
    .filter(({ grant }) => flagsOf(grant).readOnly)
    .map(({ collectionId }) => collectionId);
  const collectionIds = wanted.filter((collectionId) => !fixed.includes(collectionId));
  await requireDestination(access.type, organizationId, collectionIds);
  if (access.organizationId === null) return share(item, organizationId, collectionIds);
  return write('PUT', itemPath(id, '/collections_v2'), { collectionIds });
}

/** With no id it makes a new folder. */
export async function saveFolder(id: string | null, name: string): Promise<Written> {
  if (name.trim() === '') throw new Problem('edit_needsName');
  const body = { name: encryptText(name.trim(), await ownerKey(null)) };
  return id === null ? write('POST', '/folders', body) : write('PUT', `/folders/${id}`, body);
}

/** Its items stay, without a folder. */
export function deleteFolder(id: string): Promise<Written> {
  return write('DELETE', `/folders/${id}`);
}
