import { randomUUID } from 'node:crypto';
import { GRANTS, TYPE_KEYS, type Json } from '../wire.ts';
import {
  caller,
  canWriteTo,
  grantOnItem,
  hasFullAccess,
  isAdmin,
  isPermitted,
  memberOf,
  membershipsOf,
} from './access.ts';
import { logEvent } from './events.ts';
import { PUSH, push } from './hub.ts';
import { isMyItems, withOfficial } from './official.ts';
import { list, refuse, refuseInHtml, type Routes, type UserCall } from './routing.ts';
import { cipherJson, userCipherJson } from './shapes.ts';
import { timestamp, touch, touchMembers, type Cipher } from './state.ts';

const organizationOf = ({ state }: UserCall, id: string | null) => state.organizations.get(id ?? '');

function find(call: UserCall, need: 'read' | 'write'): Cipher {
  const cipher = call.state.ciphers.get(call.params.id!) ?? refuse("Cipher doesn't exist");
  const grant = grantOnItem(call.state, call.user, cipher);
  if (call.state.kind === 'bitwarden') {
    if (!grant) refuse('Resource not found.', 404);
    if (need === 'write' && grant.readOnly) refuse('You do not have permissions to edit this.');
  }
  if (need === 'write' && (!grant || grant.readOnly)) refuse('Cipher is not write accessible');
  if (!grant) refuse('Cipher is not owned by user');
  return cipher;
}

/** Single-item replies list only the collections that the caller can write to. */
function writableCollections(call: UserCall, cipher: Cipher): string[] {
  const member = memberOf(organizationOf(call, cipher.organizationId), call.user);
  return cipher.collectionIds.filter((id) => member && canWriteTo(member, id));
}

function reply(call: UserCall, cipher: Cipher) {
  const grant = grantOnItem(call.state, call.user, cipher) ?? GRANTS.ViewHidden;
  return userCipherJson(call.user, cipher, grant, writableCollections(call, cipher));
}

/** Tells those who reach the item now, so a member who has just lost it hears nothing. */
function announce(call: UserCall, cipher: Cipher, type: number, event: number): void {
  const organization = organizationOf(call, cipher.organizationId);
  const users = organization ? [...organization.members.values()].map(({ user }) => user) : [call.user];
  const payload = {
    Id: cipher.id,
    UserId: cipher.userId,
    OrganizationId: cipher.organizationId,
    CollectionIds: null,
    RevisionDate: new Date(cipher.revisionDate),
  };
  for (const user of users) {
    touch(user);
    if (grantOnItem(call.state, user, cipher)) push(call.state, user, type, payload, call.device.id);
  }
  logEvent(call, organization, event, { cipherId: cipher.id });
}

function mark({ user }: UserCall, id: string, { folderId = null, favorite, archivedDate }: Json): void {
  if (folderId && !user.folders.has(folderId)) refuse('Invalid folder');
  const old = user.marks.get(id);
  user.marks.set(id, {
    folderId,
    favorite: favorite ?? old?.favorite,
    archivedDate: archivedDate ?? old?.archivedDate,
  });
  touch(user);
}

function checkContent(call: UserCall, content: Json): void {
  if (typeof content?.name !== 'string') refuseInHtml(422);
  if (!(content.type >= 1 && content.type <= (call.state.kind === 'bitwarden' ? 8 : 5)))
    refuse('Invalid type');
  if (!content[TYPE_KEYS[content.type - 1]!]) refuse('Data missing');
  if (content.notes?.length > 10_000) {
    refuse('The field Notes exceeds the maximum encrypted value length of 10000 characters.');
  }
  if (call.state.kind === 'bitwarden' && content.fields?.some(({ value }: Json) => value?.length > 5000))
    refuse('The field Value exceeds the maximum encrypted value length of 5000 characters.');
  if (content.organizationId) return;
  const keyIds = [call.user.registration.userKeyId, content.encryptedByKeyId];
  if (call.state.kind === 'bitwarden' && keyIds.every(Boolean) && keyIds[0] !== keyIds[1])
    refuse('Cipher was not encrypted with the current user key. Please try again.');
  const bound = membershipsOf(call.state, call.user).filter((member) => !isAdmin(member.type));
  if (bound.some(({ organization }) => organization.policies.get(5)?.enabled)) {
    refuse('Due to an Enterprise Policy, you are restricted from saving items to your personal vault.');
  }
}

function checkCollections(call: UserCall, organizationId: string, ids: string[]): void {
  const member = membershipsOf(call.state, call.user).find((m) => m.organization.id === organizationId);
  if (!member || (ids.length === 0 && !hasFullAccess(member))) {
    refuse("You don't have permission to add cipher directly to organization");
  }
  for (const id of ids) {
    if (!member.organization.collections.has(id)) refuse('Invalid collection ID provided');
    if (!canWriteTo(member, id)) refuse('No rights to modify the collection');
  }
}

function store(call: UserCall, content: Json, collectionIds: string[], old?: Cipher): Cipher {
  const { organizationId = null } = content;
  const now = timestamp();
  const cipher = {
    id: old?.id ?? randomUUID(),
    userId: organizationId ? null : call.user.id,
    organizationId,
    organization: organizationOf(call, organizationId),
    collectionIds,
    content,
    creationDate: old?.creationDate ?? now,
    revisionDate: now,
    deletedDate: old?.deletedDate ?? null,
  };
  mark(call, cipher.id, content);
  call.state.ciphers.set(cipher.id, cipher);
  return cipher;
}

function create(call: UserCall, content: Json, collectionIds: string[]) {
  checkContent(call, content);
  if (content.organizationId) checkCollections(call, content.organizationId, collectionIds);
  const cipher = store(call, content, content.organizationId ? collectionIds : []);
  announce(call, cipher, PUSH.itemCreated, 1100);
  return reply(call, cipher);
}

/** The official server's admin routes, which pass over grants. */
function findAsAdmin(call: UserCall): Cipher {
  const cipher = call.state.ciphers.get(call.params.id!);
  const member = cipher && memberOf(cipher.organization, call.user);
  return cipher && member && isPermitted(member, 'editAnyCollection')
    ? cipher
    : refuse('Resource not found.', 404);
}

function update(call: UserCall, content: Json, addedCollections?: string[], old = find(call, 'write')) {
  checkContent(call, content);
  // Vaultwarden counts whole seconds.
  const tolerance = call.state.kind === 'bitwarden' ? 1000 : 1999;
  if (Date.parse(old.revisionDate) - Date.parse(content.lastKnownRevisionDate) > tolerance) {
    refuse('The client copy of this cipher is out of date. Resync the client and try again.');
  }
  if (old.organizationId && old.organizationId !== content.organizationId) {
    refuse('Organization mismatch. Please resync the client before updating the cipher');
  }
  if (content.organizationId && (addedCollections || !old.organizationId)) {
    checkCollections(call, content.organizationId, addedCollections ?? []);
  }
  const cipher = store(call, content, [...new Set([...old.collectionIds, ...(addedCollections ?? [])])], old);
  announce(call, cipher, PUSH.itemUpdated, addedCollections ? 1105 : 1101);
  return reply(call, cipher);
}

function setDeleted(call: UserCall, deletedDate: string | null) {
  const cipher = Object.assign(find(call, 'write'), { deletedDate, revisionDate: timestamp() });
  announce(call, cipher, PUSH.itemUpdated, deletedDate ? 1115 : 1116);
  return reply(call, cipher);
}

function setArchived(call: UserCall, archivedDate: string | null) {
  const cipher = find(call, 'read');
  call.user.marks.set(cipher.id, { ...call.user.marks.get(cipher.id), archivedDate });
  touch(call.user);
  return reply(call, cipher);
}

function destroy(call: UserCall): void {
  const cipher = find(call, 'write');
  call.state.ciphers.delete(cipher.id);
  announce(call, { ...cipher, collectionIds: [] }, PUSH.itemDestroyed, 1102);
}

function setCollections(call: UserCall) {
  const cipher = call.state.ciphers.get(call.params.id!) ?? refuse("Cipher doesn't exist");
  const grant = grantOnItem(call.state, call.user, cipher);
  if (!grant || grant.readOnly || grant.hidePasswords) refuse('Collection cannot be changed');
  if (!cipher.organizationId) refuse('Cipher is not owned by an organization');
  const posted: string[] = call.body.collectionIds;
  if (posted.length > 0) checkCollections(call, cipher.organizationId, posted);
  const writable = writableCollections(call, cipher);
  cipher.collectionIds = [...cipher.collectionIds.filter((id) => !writable.includes(id)), ...posted];
  announce(call, cipher, PUSH.itemUpdated, 1106);
  return { object: 'optionalCipherDetails', unavailable: false, cipher: reply(call, cipher) };
}

const routes: Routes = {
  'GET /api/ciphers/organization-details'(call) {
    const member = caller(call, 'custom');
    if (!hasFullAccess(member)) refuse('Resource not found.', 404);
    const ciphers = [...call.state.ciphers.values()];
    return list(ciphers.filter((cipher) => cipher.organizationId === member.organization.id).map(cipherJson));
  },
  'POST /api/ciphers/import-organization'(call) {
    const { organization } = caller(call, 'admin');
    const { ciphers, collections, collectionRelationships } = call.body;
    const collectionIds = collections.map(({ id, name }: Json) => {
      const collection = organization.collections.get(id) ?? { id: randomUUID(), name, externalId: null };
      organization.collections.set(collection.id, collection);
      return collection.id;
    });
    const stored = ciphers.map((content: Json) =>
      store(call, { ...content, organizationId: organization.id }, []),
    );
    for (const { key, value } of collectionRelationships)
      stored[key].collectionIds.push(collectionIds[value]);
    touchMembers(organization);
  },
  'POST /api/ciphers': (call) => create(call, call.body, []),
  'POST /api/ciphers/create': (call) => create(call, call.body.cipher, call.body.collectionIds),
  'GET /api/ciphers/:id': (call) => reply(call, find(call, 'read')),
  'GET /api/ciphers/:id/details': (call) => reply(call, find(call, 'read')),
  'PUT|POST /api/ciphers/:id': (call) => update(call, call.body),
  'PUT|POST /api/ciphers/:id/share': (call) => update(call, call.body.cipher, call.body.collectionIds),
  'PUT|POST /api/ciphers/:id/collections_v2': setCollections,
  'PUT /api/ciphers/:id/collections-admin': setCollections,
  'PUT|POST /api/ciphers/:id/partial'(call) {
    if (typeof call.body.favorite !== 'boolean') refuseInHtml(422);
    const cipher = find(call, 'read');
    mark(call, cipher.id, call.body);
    return reply(call, cipher);
  },
  'PUT /api/ciphers/:id/delete': (call) => void setDeleted(call, timestamp()),
  'PUT /api/ciphers/:id/restore': (call) => setDeleted(call, null),
  'PUT /api/ciphers/:id/archive': (call) => setArchived(call, timestamp()),
  'PUT /api/ciphers/:id/unarchive': (call) => setArchived(call, null),
  'POST /api/ciphers/:id/delete': destroy,
  'DELETE /api/ciphers/:id': destroy,
};

export const cipherRoutes = withOfficial(routes, {
  'GET /api/ciphers/organization-details'(call) {
    const member = caller(call, 'custom');
    const { organization } = member;
    if (!isPermitted(member, 'accessImportExport', 'editAnyCollection', 'accessReports'))
      refuse('Resource not found.', 404);
    const all = call.query.get('includeMemberItems') === 'true';
    const ciphers = [...call.state.ciphers.values()].filter((each) => each.organization === organization);
    return list(
      ciphers.flatMap((cipher) => {
        const collectionIds = cipher.collectionIds.filter((id) => all || !isMyItems(organization, id));
        const hidden = collectionIds.length === 0 && cipher.collectionIds.length > 0;
        return hidden ? [] : cipherJson({ ...cipher, collectionIds });
      }),
    );
  },
  // Entity Framework removes every link that the request leaves out, also those that the member cannot change.
  'PUT|POST /api/ciphers/:id/collections_v2'(call) {
    const cipher = find(call, 'write');
    const { organization, collectionIds: held } = cipher;
    const member = memberOf(organization, call.user);
    if (!member || grantOnItem(call.state, call.user, cipher)?.hidePasswords)
      refuse('Resource not found.', 404);
    const posted = [...new Set<string>(call.body.collectionIds)];
    const inMyItems = (ids: string[]) => ids.some((id) => isMyItems(organization, id));
    if (held.length > 0 && !inMyItems(held) && inMyItems(posted))
      refuse(
        'The cipher(s) cannot be assigned to a default collection when only assigned to non-default collections.',
      );
    cipher.collectionIds = posted.filter((id) => held.includes(id) || canWriteTo(member, id));
    announce(call, cipher, PUSH.itemUpdated, 1106);
    return { object: 'optionalCipherDetails', unavailable: false, cipher: reply(call, cipher) };
  },
  // Entity Framework fails while nobody has filed or marked the item, and never stores the change.
  'PUT|POST /api/ciphers/:id/partial'(call) {
    const cipher = find(call, 'read');
    const marks = [...call.state.users.values()].flatMap((user) => user.marks.get(cipher.id) ?? []);
    if (!marks.some(({ folderId }) => folderId) || !marks.some(({ favorite }) => favorite))
      refuse('An unhandled server error has occurred.', 500);
    return reply(call, cipher);
  },
  'GET /api/ciphers/:id/admin': (call) => cipherJson(findAsAdmin(call)),
  'PUT /api/ciphers/:id/admin': (call) => update(call, call.body, undefined, findAsAdmin(call)),
  'PUT /api/ciphers/:id/collections-admin'(call) {
    const cipher = findAsAdmin(call);
    const personal = cipher.collectionIds.filter((id) => isMyItems(cipher.organization, id));
    cipher.collectionIds = [...personal, ...call.body.collectionIds];
    announce(call, cipher, PUSH.itemUpdated, 1106);
    return cipherJson(cipher);
  },
  'PUT /api/ciphers/move'(call) {
    for (const id of call.body.ids) {
      const cipher = call.state.ciphers.get(id);
      if (cipher && grantOnItem(call.state, call.user, cipher))
        mark(call, id, { folderId: call.body.folderId });
    }
  },
});
