import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decide } from '../../../src/core/access/decide.ts';
import { collectionFacts } from '../../../src/core/access/facts.ts';
import { grantOf } from '../../../src/core/access/model.ts';
import { subjectOf } from '../../../src/core/access/organization.ts';
import { readHistory } from '../../../src/core/audit/history.ts';
import { organizationReads } from '../../../src/core/server/organization.ts';
import { decrypt, deriveKeys, makeKey, unwrapKey } from '../../sandbox/client/crypto.ts';
import { predictedAccess, readAs, refusal } from './reader.ts';

const folder = new URL('../../fixtures/recordings/', import.meta.url);
const recording = (name: string) => JSON.parse(readFileSync(new URL(name, folder), 'utf8'));
const syncOf = (name: string) => recording(`accounts/${name}.json`).replies['GET /api/sync'].body;

const replay = (replies) => (path: string) => {
  const { status = 404, body } = replies[`GET /api${path}`] ?? {};
  if (status !== 200) throw refusal(status);
  return body;
};
const idOf = (replies) => /organizations\/([^/]+)/.exec(Object.keys(replies)[0])[1];
const profileOf = (id: string, rights = {}) => ({
  profile: { id: 'u', organizations: [{ id, type: 0, status: 2, useGroups: true, ...rights }] },
  ciphers: [],
});

describe.each(readdirSync(new URL('random/', folder)))('recorded organisation %s', (file) => {
  const { replies, access } = recording(`random/${file}`);
  const id = idOf(replies);
  // The recordings come without their key: names do not open, and access does not depend on them.
  const read = () => readAs(profileOf(id), id, makeKey(), replay(replies));

  test('the prediction equals each member’s own sync', async () => {
    const predicted = predictedAccess(await read());
    expect(Object.keys(access).length).toBeGreaterThan(5);
    expect(Object.fromEntries(Object.keys(access).map((email) => [email, predicted[email]]))).toEqual(access);
  });

  test('members’ grants are the stored ones', async () => {
    const { members, collections } = await read();
    const stored = collections.flatMap((collection) =>
      replay(replies)(`/organizations/${id}/collections/${collection.id}/users`).map(
        (row) => `${row.id} ${collection.id} ${grantOf(row)}`,
      ),
    );
    const held = members.flatMap((member) =>
      member.grants.map((g) => `${member.id} ${g.collectionId} ${g.grant}`),
    );
    expect(held.toSorted()).toEqual(stored.toSorted());
  });
});

describe('the recorded Example Ltd', async () => {
  const replies = recording('admin/owner.json');
  const id = idOf(replies);
  const { email, password } = recording('accounts/owner.json');
  const { profile } = syncOf('owner');
  const { stretchedKey } = await deriveKeys(email, password, { type: 0, iterations: 600_000 });
  const privateKey = decrypt(profile.privateKey, decrypt(profile.key, stretchedKey));
  const key = unwrapKey(profile.organizations.find((each) => each.id === id).key, privateKey);
  const asOwner = (get = replay(replies)) => readAs(syncOf('owner'), id, key, get);
  const grantsOf = (organization, holder) =>
    Object.fromEntries(
      holder.grants.map((g) => [organization.collections.find((c) => c.id === g.collectionId).name, g.grant]),
    );
  const named = (list, name) => list.find((each) => each.name === name);

  test('grants that Vaultwarden inflates or hides are read as stored', async () => {
    const organization = await asOwner();
    expect(organization).toMatchObject({ gaps: [], unsure: [] });
    expect(grantsOf(organization, named(organization.members, 'custom'))).toEqual({
      Finance: 'edit',
      Marketing: 'manage',
    });
    expect(grantsOf(organization, named(organization.members, 'revoked'))).toEqual({ Finance: 'view' });
    expect(named(organization.members, 'admin').grants).toEqual([]);
    expect(grantsOf(organization, named(organization.groups, 'Accounting'))).toEqual({
      'Finance/Banking': 'edit',
    });
  });

  test('the snapshot holds no secret, no note and no ciphertext', async () => {
    const organization = await asOwner();
    const text = JSON.stringify(organization);
    const plain = Object.values(recording('expected.json').items)
      .flatMap((item) => [
        item.login?.password,
        item.login?.totp,
        item.card?.number,
        item.sshKey?.privateKey,
        item.notes,
        ...(item.fields ?? []).filter(({ type }) => type === 1).map(({ value }) => value),
        ...(item.passwordHistory ?? []).map((entry) => entry.password),
      ])
      .filter(Boolean);
    expect(plain.length).toBeGreaterThan(15);
    expect(plain.filter((secret) => text.includes(JSON.stringify(secret).slice(1, -1)))).toEqual([]);
    expect(text).not.toMatch(/\d\.[\w+/=]+\|/);
    expect(named(organization.items, 'Phone system').secrets).toEqual([
      'login.password',
      'login.totp',
      'fields.1',
    ]);
  });

  test('a Custom member gets their own part, and is told what is missing', async () => {
    const names = `GET /api/organizations/${id}/users/mini-details`;
    const get = replay({ ...recording('admin/custom.json'), [names]: replies[names] });
    const organization = await readAs(syncOf('custom'), id, key, get);
    expect(organization.gaps).toEqual(['memberDetails', 'groups', 'collections', 'storedGrants', 'items']);
    expect(organization.collections.map(({ name }) => name)).toEqual(['Finance', 'Marketing']);
    expect(grantsOf(organization, named(organization.members, 'custom'))).toEqual({
      Finance: 'edit',
      Marketing: 'manage',
    });
    expect(named(organization.members, 'custom-all').accessAll).toBe(true);
    expect(organization.items.map((item) => item.id).toSorted()).toEqual(
      syncOf('custom')
        .ciphers.map((c) => c.id)
        .toSorted(),
    );
  });

  test('a User is refused before anything is asked', async () => {
    const asked = [];
    await expect(readAs(syncOf('manage'), id, key, (path) => asked.push(path))).rejects.toMatchObject({
      key: 'rule_noAdminRights',
    });
    expect(asked).toEqual([]);
  });

  test('a failure or a malformed reply is an error, never an empty list', async () => {
    const groupsAre = (answer) =>
      asOwner((path) => (path.endsWith('/groups/details') ? answer() : replay(replies)(path)));
    await expect(groupsAre(() => Promise.reject(refusal(500)))).rejects.toMatchObject({ status: 500 });
    await expect(groupsAre(() => ({}))).rejects.toMatchObject({ key: 'admin_malformed' });
    await expect(
      groupsAre(() => ({ data: [{ id: 'g', collections: [{ id: 'c', readOnly: true }] }] })),
    ).rejects.toMatchObject({
      params: { where: 'data.0.collections.0.hidePasswords' },
    });
    expect((await groupsAre(() => Promise.reject(refusal(403)))).gaps).toContain('groups');
  });
});

describe('written replies', () => {
  const manage = { id: 'me', readOnly: false, hidePasswords: false, manage: true };
  const collections = Array.from({ length: 30 }, (_, at) => ({
    id: `c${at}`,
    users: [manage],
    groups: null,
  }));
  const me = { id: 'me', type: 4, status: 2 };
  const owner = { id: 'owner', type: 0, status: 2 };

  test('stored grants are read four at a time, and only on Vaultwarden', async () => {
    let [running, most] = [0, 0];
    async function get(path: string) {
      if (path.includes('/users?')) return { data: [me, owner] };
      if (!path.endsWith('/users'))
        return { data: path.endsWith('collections/details') ? collections : null };
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
      return [{ ...manage, manage: false }];
    }
    const grants = async (server) =>
      (await readAs(profileOf('o'), 'o', makeKey(), get, server)).members[0].grants.map(({ grant }) => grant);
    expect(await grants('bitwarden')).toEqual(Array(30).fill('manage'));
    expect(most).toBe(0);
    expect(await grants('vaultwarden')).toEqual(Array(30).fill('edit'));
    expect(most).toBe(4);
  });

  test('a User who manages through a group on Bitwarden may edit that collection', async () => {
    const flags = { organizationId: 'o', readOnly: false, hidePasswords: false };
    const sync = {
      ...profileOf('o', { type: 2, organizationUserId: 'me' }),
      collections: [
        { id: 'mine', ...flags, manage: true },
        { id: 'used', ...flags },
      ],
    };
    const get = replay({
      'GET /api/organizations/o/users/mini-details': {
        status: 200,
        body: { data: [{ ...me, type: 2 }], continuationToken: 'a&b' },
      },
      'GET /api/organizations/o/users/mini-details?continuationToken=a%26b': {
        status: 200,
        body: { data: [owner] },
      },
      'GET /api/organizations/o/collections/details': {
        status: 200,
        body: { data: [{ id: 'mine', groups: [{ ...manage, id: 'g' }] }] },
      },
    });
    const organization = await readAs(sync, 'o', makeKey(), get, 'bitwarden');
    expect(organization).toMatchObject({
      gaps: ['memberDetails', 'groups', 'collections', 'items'],
      unsure: ['used'],
    });
    expect(organization.members).toHaveLength(2);
    const subject = subjectOf(organization, organization.members[0]);
    expect(
      ['mine', 'used'].map(
        (id) => decide(subject, 'editCollection', collectionFacts(organization, id)).allow,
      ),
    ).toEqual([true, false]);
  });

  test('an endless event log is read in part, and says how far', async () => {
    let page = 0;
    const request = async () => {
      const date = new Date(1000 - ++page).toISOString();
      return {
        data: [
          { type: 1111, date },
          { type: 1000, date },
        ],
        continuationToken: 'more',
      };
    };
    const history = await readHistory(organizationReads({ request }, 'o'), 1000);
    expect(history.since).toBe(900);
    expect(history.events.map(({ type }) => type)).toEqual(Array(100).fill(1111));
  });
});
