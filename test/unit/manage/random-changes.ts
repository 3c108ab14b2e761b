// Saves seeded random changes with the product's own code, and compares each preview with members' own syncs.
import { randomBytes } from 'node:crypto';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { GRANTS } from '../../../src/core/access/model.ts';
import { type Organization, subjectOf } from '../../../src/core/access/organization.ts';
import { COLLECTION_PERMISSIONS } from '../../../src/core/access/roles.ts';
import { writeStep } from '../../../src/background/admin/write-step.ts';
import { applyStep } from '../../../src/core/audit/plan/apply.ts';
import type { Step } from '../../../src/core/audit/plan/change.ts';
import { refusalOf } from '../../../src/core/audit/plan/permit.ts';
import { parseKey } from '../../../src/core/crypto/keys.ts';
import { organizationWrites } from '../../../src/core/server/organization-writes.ts';
import { type AccountName, seedDemo } from '../../sandbox/seed.ts';
import { predictedAccess, readAs } from '../admin/reader.ts';

const WATCHED: AccountName[] = ['admin', 'custom-all', 'custom', 'view', 'edit-hidden', 'mixed', 'revoked'];

function anyStep({ members, groups, collections }: Organization, watched: string[]): fc.Arbitrary<Step> {
  const idOf = (list: { id: string }[]) => fc.constantFrom(...list.map(({ id }) => id));
  const member = idOf(members.filter(({ id }) => watched.includes(id)));
  const [group, collection] = [idOf(groups), idOf(collections)];
  const grants = (id: fc.Arbitrary<string>) =>
    fc.dictionary(id, fc.constantFrom(null, ...GRANTS), { maxKeys: 3 });
  const joins = (id: fc.Arbitrary<string>) => fc.dictionary(id, fc.boolean(), { maxKeys: 2 });
  const kind = (...kinds: string[]) => fc.constantFrom(...kinds);
  const role = fc.constantFrom(undefined, 'user', 'user', 'custom', 'admin');
  const permissions = fc.constantFrom([], [], [...COLLECTION_PERMISSIONS]);
  const weighted = (weight: number, model: object) => ({ weight, arbitrary: fc.record(model) });
  return fc.oneof(
    weighted(8, {
      kind: kind('member'),
      id: member,
      role,
      permissions,
      groups: joins(group),
      grants: grants(collection),
    }),
    weighted(6, {
      kind: kind('group'),
      id: fc.option(group),
      name: kind('G'),
      members: joins(member),
      grants: grants(collection),
    }),
    weighted(6, { kind: kind('collection'), id: collection, members: grants(member), groups: grants(group) }),
    weighted(4, { kind: kind('revoke', 'restore'), id: member }),
    weighted(groups.length > 2 ? 1 : 0, { kind: kind('deleteGroup'), id: group }),
    weighted(collections.length > 4 ? 1 : 0, { kind: kind('deleteCollection'), id: collection }),
  ) as fc.Arbitrary<Step>;
}

/** Roles, groups and stored grants, in a fixed order. Grants that give nothing today count too. */
function stored({ members, groups }: Organization, known: Organization) {
  const isKnown = (id: string) => known.groups.some((group) => group.id === id);
  const grantsOf = ({ grants }) => grants.map(({ collectionId, grant }) => `${collectionId} ${grant}`).sort();
  return Object.fromEntries([
    ...members.map((m) => [
      m.id,
      [m.role, m.status, m.accessAll, m.groupIds.filter(isKnown).sort(), grantsOf(m)],
    ]),
    ...groups.filter(({ id }) => isKnown(id)).map((group) => [group.id, grantsOf(group)]),
  ]);
}

export async function checkRandomChanges(url: string, count: number): Promise<void> {
  const demo = await seedDemo(url, { tag: randomBytes(4).toString('hex') });
  const { id, key, owner } = demo.organization;
  const ownSync = await owner.sync();
  const read = () => readAs(ownSync, id, key, (path) => owner.request('GET', `/api${path}`));
  const writes = organizationWrites(
    { request: (method, path, options) => owner.request(method, `/api${path}`, options?.body) },
    id,
  );
  const watched = WATCHED.map((name) => demo.members[name]);

  let organization = await read();
  for (let seed = 1, saved = 0; saved < count; seed++) {
    const [step] = await fc.sample(anyStep(organization, watched), { seed, numRuns: 1, unbiased: true });
    const subject = subjectOf(
      organization,
      organization.members.find((m) => m.id === organization.selfId)!,
    );
    if (refusalOf(subject, organization, [step])) continue;
    const planned = applyStep(organization, step);
    await writeStep(
      { subject, organization, writes, key: parseKey(new Uint8Array(key)), loadWords: async () => [] },
      step,
    );
    saved++;

    const before = organization;
    organization = await read();
    expect(stored(organization, before), JSON.stringify(step)).toEqual(stored(planned, before));
    const predicted = predictedAccess(planned);
    for (const { email, access } of WATCHED.map((name) => demo.accounts[name])) {
      const own = Object.entries(await access()).filter(([item]) => item !== demo.items['Grant portal'].id);
      expect(Object.fromEntries(own), `${email} after ${JSON.stringify(step)}`).toEqual(predicted[email]);
    }
  }
}
