import { decide } from '../../core/access/decide.ts';
import { flagsOf } from '../../core/access/model.ts';
import { currentKey } from '../../core/binding/keyring.ts';
import type { ItemChanges, Placing } from '../../core/item/form.ts';
import { type JsonObject, listOf, objectOf } from '../../core/item/json.ts';
import { Problem } from '../../core/problem.ts';
import { keyringOf } from '../binding/device.ts';
import { authorise, authoriseAction, type OpenItem } from '../gate/authorise.ts';
import { sync } from '../sync/sync.ts';
import { requireVault } from '../sync/vault.ts';
import { actionsFor, applyChanges } from './changes.ts';
import type { Creation } from './create-once.ts';
import { withHistory } from './history.ts';
import { fieldKeyOf, makeItemKey, recrypt, withChecksums } from './rekey.ts';
import { requireCurrentKey, requireItemKeys } from './server-checks.ts';
import { checkAgainstServer, putItem, requestBody, requireRevision, writable } from './write.ts';

/** Throws unless the member may add an item of this type to each collection, or to their personal vault. */
export async function requireDestination(
  type: number,
  organizationId: string | null,
  collectionIds: string[],
  from: string[] = [],
): Promise<void> {
  const { subject, collections } = (await requireVault()).overview;
  const grants = collectionIds.map((collectionId) => {
    const held = collections.find(({ id }) => id === collectionId);
    if (held?.organizationId !== organizationId) throw new Problem('edit_collectionGone');
    return { collectionId, grant: held.grant };
  });
  const decision = decide(subject, 'create', { kind: 'destination', organizationId, type, grants, from });
  if (!decision.allow) throw new Problem(decision.rule);
}

/** A new file goes only under the key that the server names as current at this moment. */
async function boundAgain(item: OpenItem, edited: JsonObject, changes: ItemChanges): Promise<JsonObject> {
  const { bound, access } = item;
  if (!bound) return edited;
  if (actionsFor(bound.plain, changes).length === 0) return bound.withPlainEdit(edited);
  await sync();
  return bound.withEdit(edited, await currentKey(await keyringOf(access.organizationId)));
}

export async function saveItem(id: string, revision: string | null, changes: ItemChanges): Promise<void> {
  const item = await checkAgainstServer(async () => {
    const current = await authorise(id, 'edit');
    requireRevision(current, revision);
    for (const action of actionsFor(current.bound?.plain ?? current.cipher, changes))
      await authoriseAction(current, action);
    return current;
  });
  const key = await fieldKeyOf(item);
  const { login, fields, passwordHistory } = item.bound?.plain ?? item.cipher;
  const before = writable(item.bound ? { ...item.cipher, login, fields, passwordHistory } : item.cipher);
  const edited = withHistory(
    applyChanges(before, changes, key, item.content?.customFields()),
    item,
    changes,
    key,
  );
  return putItem(id, 'edit', '', await requestBody(await boundAgain(item, edited, changes), revision));
}

export async function trashItem(id: string): Promise<void> {
  await authorise(id, 'trash');
  // A POST to the same path destroys the item.
  return putItem(id, 'trash', '/delete');
}

export async function restoreItem(id: string): Promise<void> {
  await authorise(id, 'restore');
  return putItem(id, 'restore', '/restore');
}

export async function creationOf(
  properties: JsonObject,
  { organizationId, collectionIds, folderId }: Placing,
): Promise<Creation> {
  const cipher = await requestBody({ ...properties, folderId, favorite: false });
  const ciphertexts = [cipher.key, cipher.name];
  return organizationId === null
    ? { path: '/ciphers', body: cipher, ciphertexts }
    : { path: '/ciphers/create', body: { cipher, collectionIds }, ciphertexts };
}

export async function prepareItem(type: number, changes: ItemChanges, placing: Placing): Promise<Creation> {
  await requireDestination(type, placing.organizationId, placing.collectionIds);
  const { key, owned } = await makeItemKey(placing.organizationId);
  const item = applyChanges({ type, reprompt: 0, ...owned }, changes, key);
  await Promise.all([requireCurrentKey(), requireItemKeys()]);
  return creationOf(item, placing);
}

/** A clone has a key of its own, and neither history nor attachments. A passkey must exist only once. */
export async function prepareClone(
  id: string,
  revision: string | null,
  changes: ItemChanges,
  placing: Placing,
): Promise<Creation> {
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
  await requireItemKeys();
  return creationOf(applyChanges({ ...copy, ...owned }, changes, key), placing);
}

/** Everything is encrypted again for the organisation, the keys of the attachments included. */
async function share(item: OpenItem, organizationId: string, collectionIds: string[]): Promise<void> {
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
  await requireItemKeys();
  return putItem(item.cipher.id, 'assign', '/share', { cipher, collectionIds });
}

/** `wanted` is where the item is to be, among the collections that the member can write to. */
export async function assignItem(id: string, organizationId: string, wanted: string[]): Promise<void> {
  const item = await checkAgainstServer(() => authorise(id, 'assign'));
  const { access, subject, summary } = item;
  if (access.organizationId !== null && access.organizationId !== organizationId)
    throw new Problem('edit_otherOrganization');
  const fixed = access.grants
    .filter(({ grant }) => flagsOf(grant).readOnly)
    .map(({ collectionId }) => collectionId);
  const collectionIds = wanted.filter((collectionId) => !fixed.includes(collectionId));
  await requireDestination(access.type, organizationId, collectionIds, summary.collectionIds);
  if (access.organizationId === null) return share(item, organizationId, collectionIds);
  // The item stays in the member's view-only collections. Vaultwarden refuses to hear of them, and Bitwarden
  // on PostgreSQL, MySQL or SQLite removes it from each collection that is not named.
  const named = subject.server === 'bitwarden' ? [...collectionIds, ...fixed] : collectionIds;
  return putItem(id, 'assign', '/collections_v2', { collectionIds: named });
}
