// Writes to the collections and notes in which Keyveil keeps data of its own.
import type { Organization } from '../../core/access/organization.ts';
import { type Purpose, RESERVED_IDS, reservedFor } from '../../core/access/reserved.ts';
import { isAdmin } from '../../core/access/roles.ts';
import type { GrantEdits, StepOf } from '../../core/audit/plan/change.ts';
import { ItemType } from '../../core/item/types.ts';
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { type NoteFormat, type NoteRewrite, packNotes } from '../../core/vault/reserved-notes.ts';
import { requireSession } from '../account/session.ts';
import { applyChanges } from '../edit/changes.ts';
import { itemPath, requestBody } from '../edit/write.ts';
import { sync } from '../sync/sync.ts';
import { ownerKey, requireVault } from '../sync/vault.ts';
import { permitSteps, writeSteps } from './save-steps.ts';

export interface Reserved {
  organizationId: string;
  collectionId: string;
}

async function saveCollection(organization: Organization, step: StepOf<'collection'>): Promise<void> {
  await permitSteps(organization, [step]);
  await writeSteps(organization, [step]);
}

/** Changes these members' grants, and leaves the rest. */
export function grantOnReserved(organization: Organization, id: string, members: GrantEdits): Promise<void> {
  return saveCollection(organization, { kind: 'collection', id, members });
}

/**
 * A collection that only Owners and Admins reach, and its id. One that an interrupted attempt left is used
 * again, without the grants that it had: anyone who may make a collection could have made it.
 */
export async function makeReserved(
  organization: Organization,
  purpose: Purpose,
  name: string,
): Promise<string> {
  const [id = null] = reservedFor(purpose, organization.collections);
  const members = organization.members.map((member) => [member.id, isAdmin(member) ? 'manage' : null]);
  await saveCollection(organization, {
    kind: 'collection',
    id,
    name,
    externalId: RESERVED_IDS[purpose],
    members: Object.fromEntries(members),
    groups: Object.fromEntries(organization.groups.map((group) => [group.id, null])),
  });
  await sync();
  const reserved = (await requireVault()).index.head.reserved ?? [];
  const [made] = reservedFor(
    purpose,
    reserved.filter((each) => each.organizationId === organization.id),
  );
  if (!made) throw new Problem('admin_reservedNotSynced', { name });
  return id ?? made;
}

/** One note after another, so that the entries arrive in their order. */
export async function addEntries<Entry>(
  { organizationId, collectionId }: Reserved,
  format: NoteFormat<Entry>,
  entries: Entry[],
): Promise<void> {
  const [{ api }, key] = await Promise.all([requireSession(), ownerKey(organizationId)]);
  const none = { put: [], remove: [] };
  for (const notes of packNotes(format, entries)) {
    const changes = { values: { name: format.name, notes }, uris: none, fields: none };
    const note = applyChanges({ type: ItemType.secureNote, organizationId, reprompt: 0 }, changes, key);
    const body = { cipher: await requestBody(note), collectionIds: [collectionId] };
    await api.request('POST', '/ciphers/create', { body });
  }
}

export async function rewriteNotes<Entry>(
  place: Reserved,
  format: NoteFormat<Entry>,
  { entries, noteIds }: NoteRewrite<Entry>,
): Promise<void> {
  const { api } = await requireSession();
  await addEntries(place, format, entries);
  for (const id of noteIds) {
    await api.request('DELETE', itemPath(id)).catch((error: unknown) => {
      // Another admin was first.
      if (!(error instanceof ServerProblem && [400, 404].includes(error.status ?? 0))) throw error;
    });
  }
}
