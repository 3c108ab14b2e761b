// Seeded random organisations in a real server: the prediction against each member's own sync.
import { randomBytes } from 'node:crypto';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { liveUrl } from '../harness/servers.ts';
import { type Account, createOrganization, register } from '../sandbox/client.ts';
import { predictedAccess, readAs, refusal } from '../unit/admin/reader.ts';

const ORGANIZATIONS = 60;
const [MEMBERS, GROUPS, COLLECTIONS, ITEMS] = [9, 4, 6, 14];

const upTo = (count: number) => [...Array(count).keys()];
const exactly = (count: number, entry) => fc.array(entry, { minLength: count, maxLength: count });
const grant = fc.constantFrom('ViewHidden', 'View', 'EditHidden', 'Edit', 'Manage');
const grants = fc.uniqueArray(fc.tuple(fc.constantFrom(...upTo(COLLECTIONS)), grant), {
  selector: ([at]) => at,
  maxLength: 4,
});
const mostly = (usual, ...others) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, fc.constantFrom(...others));

const plans = fc.record({
  groups: exactly(GROUPS, fc.record({ grants, accessAll: mostly(false, false, false, false, true) })),
  members: exactly(
    MEMBERS,
    fc.record({
      grants,
      groups: fc.subarray(upTo(GROUPS)),
      role: mostly('user', 'custom', 'custom', 'custom-all', 'admin', 'owner'),
      status: mostly('confirmed', 'confirmed', 'accepted', 'revoked'),
    }),
  ),
  items: exactly(ITEMS, fc.subarray(upTo(COLLECTIONS), { maxLength: 3 })),
});

/** One write at a time, because Vaultwarden on SQLite can refuse writes that overlap. */
async function inTurn(entries, make) {
  const made = [];
  for (const [at, entry] of entries.entries()) made.push(await make(entry, at));
  return made;
}

async function seed(owner: Account, pool: Account[], plan) {
  const organization = await createOrganization(owner, 'Random');
  const collections = await inTurn(upTo(COLLECTIONS), (at) => organization.createCollection(`C${at}`));
  const on = (held) => Object.fromEntries(held.map(([at, name]) => [collections[at], name]));
  const groups = await inTurn(plan.groups, (group, at) =>
    organization.createGroup(`G${at}`, { ...group, grants: on(group.grants) }),
  );
  await inTurn(plan.members, (member, at) =>
    organization.addMember(pool[at], {
      ...member,
      grants: on(member.grants),
      groups: member.groups.map((group) => groups[group]),
    }),
  );
  await organization.importItems(
    plan.items.map((within, at) => ({
      name: `I${at}`,
      password: 'secret',
      collectionIds: within.map((c) => collections[c]),
    })),
  );
  return organization;
}

test(`the prediction holds in ${ORGANIZATIONS} random organisations`, { timeout: 900_000 }, async () => {
  const tag = randomBytes(4).toString('hex');
  const accounts = await inTurn(upTo(MEMBERS + 1), (at) =>
    register(liveUrl!, { email: `random-${at}.${tag}@example.com` }),
  );
  const [owner, ...pool] = accounts;
  const get = (path: string) =>
    owner.request('GET', `/api${path}`).catch(({ status }) => Promise.reject(refusal(status)));
  const pairs = { none: 0, ViewHidden: 0, View: 0, EditHidden: 0, Edit: 0 };

  const sample = await fc.sample(fc.noBias(plans), { seed: 2024, numRuns: ORGANIZATIONS });
  for (const [number, plan] of sample.entries()) {
    const seeded = await seed(owner, pool, plan);
    const organization = await readAs(await owner.sync(), seeded.id, seeded.key, get);
    expect(organization.gaps).toEqual([]);
    expect(organization.items).toHaveLength(ITEMS);

    const synced = await inTurn(accounts, async (account) => [account.email, await account.access()]);
    expect(predictedAccess(organization), `organisation ${number}`).toEqual(Object.fromEntries(synced));
    for (const [, access] of synced) for (const { id } of organization.items) pairs[access[id] ?? 'none']++;
    await seeded.destroy();
  }

  console.info(`${Object.values(pairs).reduce((a, b) => a + b)} member-item pairs agree:`, pairs);
  expect(Math.min(...Object.values(pairs))).toBeGreaterThan(100);
});
