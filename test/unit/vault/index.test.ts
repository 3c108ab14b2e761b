import { beforeAll, describe, expect, test } from 'vitest';
import { decide } from '../../../src/core/access/decide.ts';
import { MAX_ITEMS, parseSync } from '../../../src/core/server/sync-schema.ts';
import { listItems } from '../../../src/core/vault/search.ts';
import { flipped, indexed, recordedAccount, recording } from './replies.ts';

const { items } = recording('expected');
const idOf = (name) => Object.keys(items).find((id) => items[id].name === name);
let account, first;

beforeAll(async () => {
  account = await recordedAccount('mixed');
  first = await indexed(account.body, account.userKey);
});

/** The recorded reply after `change`, which gets the reply and a way to find an item by name. */
function altered(change, previous = first.index) {
  const body = structuredClone(account.body);
  change((name) => body.ciphers.find(({ id }) => id === idOf(name)), body);
  return indexed(body, account.userKey, previous);
}

const names = (index, query = {}) =>
  listItems(index, { offset: 0, limit: 50, ...query }).items.map(({ name }) => name);

describe('a later sync', () => {
  test('writes nothing, and gives the same index, when nothing changed', async () => {
    const again = await altered(
      (item) => (item('Made by the official CLI').attachments[0].url += 'another-token'),
    );
    expect([again.written, again.removed]).toEqual([[], []]);
    expect(again.bytes).toEqual(first.bytes);
  });

  test('takes rights afresh although the revision date stands still', async () => {
    expect(first.vault.summary(idOf('Bank')).restricted).toBe(false);
    const { vault, written } = await altered((item) =>
      Object.assign(item('Bank'), { viewPassword: false, edit: false }),
    );
    expect(vault.access(idOf('Bank'))).toMatchObject({ viewPassword: false, edit: false });
    expect(written).toEqual([]);
  });

  test('writes the one item whose ciphertext changed, and equals a sync from nothing', async () => {
    const change = (item) => (item('Bank').name = item('Ticket desk').name);
    const later = await altered(change);
    expect(later.written.map(([id]) => id)).toEqual([idOf('Bank')]);
    expect(later.bytes).toEqual((await altered(change, null)).bytes);
  });

  test.each([[[]], [null]])('replaces the list with %j', async (ciphers) => {
    const { index, removed } = await altered((_, body) => (body.ciphers = ciphers));
    expect(names(index)).toEqual([]);
    expect(removed).toHaveLength(account.body.ciphers.length);
  });
});

describe('rights', () => {
  test.each([
    ['Bank', false],
    ['Ticket desk', true],
    ['Personal mail', false],
  ])('without its flag, %s is restricted: %s', async (name, restricted) => {
    const { vault } = await altered((item) => delete item(name).viewPassword);
    expect(vault.summary(idOf(name)).restricted).toBe(restricted);
  });

  test.each([
    { viewPassword: null, collectionIds: ['unknown'] },
    { viewPassword: 'true' },
    { viewPassword: 1 },
  ])('%j is restricted', async (members) => {
    const { vault } = await altered((item) => Object.assign(item('Bank'), members));
    expect(vault.summary(idOf('Bank')).restricted).toBe(true);
  });

  test.each(['push', 'unshift'])('of two listings of one item the stricter counts (%s)', async (add) => {
    const { vault } = await altered((item, body) =>
      body.ciphers[add]({ ...item('Bank'), viewPassword: false }),
    );
    expect(vault.summary(idOf('Bank')).restricted).toBe(true);
    expect(vault.overview.counts.all).toBe(first.vault.overview.counts.all);
  });

  test('an organisation item passed off as personal does not open', async () => {
    const { vault } = await altered((item) => (item('Ticket desk').organizationId = null));
    expect(decide(vault.overview.subject, 'reveal', vault.access(idOf('Ticket desk'))).rule).toBe(
      'rule_broken',
    );
  });

  test('a policy that restricts cards hides them', async () => {
    const { index } = await altered((item, body) =>
      body.policies.push({
        organizationId: item('Team card').organizationId,
        type: 15,
        enabled: true,
        data: null,
      }),
    );
    expect(names(first.index)).toContain('Team card');
    expect(names(index)).not.toContain('Team card');
  });
});

describe('a damaged item', () => {
  test.each([
    ['IV', (item) => (item.name = flipped(item.name, 0))],
    ['ciphertext', (item) => (item.name = flipped(item.name, 1))],
    ['MAC', (item) => (item.name = flipped(item.name, 2))],
    ['key', (item) => (item.key = item.name)],
    ['shape', (item) => (item.name = { nested: true })],
    ['type without a MAC', (item) => (item.name = item.name.replace('2.', '0.').replace(/\|[^|]+$/, ''))],
  ])('with a bad %s is flagged alone, and mends at the next sync', async (_, damage) => {
    const { vault, index } = await altered((item) => damage(item('Bank')));
    expect(vault.summary(idOf('Bank')).broken).toBe(true);
    expect(vault.overview.counts).toMatchObject({ broken: 1, all: first.vault.overview.counts.all });
    expect((await altered(() => {}, index)).vault.summary(idOf('Bank')).name).toBe('Bank');
  });

  test("an organisation's bad key breaks its items and no others", async () => {
    const { vault } = await altered((item, body) => {
      const organization = body.profile.organizations.find(
        ({ id }) => id === item('Grant portal').organizationId,
      );
      organization.key = flipped(organization.key, 0);
    });
    expect(vault.summary(idOf('Grant portal')).broken).toBe(true);
    expect(vault.overview.counts.broken).toBe(1);
  });

  test.each([
    ['wrong', 'Ticket desk', (login) => (login.uris[0].uri = login.password)],
    ['missing under an item key', 'Phone system', (login) => delete login.uris[0].uriChecksum],
  ])('an address whose checksum is %s is dropped', async (_, name, change) => {
    const urisIn = ({ vault }) =>
      vault.candidates('all').find(({ summary }) => summary.id === idOf(name)).uris;
    expect(urisIn(first)).toHaveLength(1);
    expect(urisIn(await altered((item) => change(item(name).login)))).toEqual([]);
  });
});

describe('a reply', () => {
  test("in the official server's shape, with unknown types, values and members, is read", async () => {
    const { vault, written } = await altered((item, body) => {
      Object.assign(body, { folders: null, policies: null, domains: null, sends: null, novelty: [1] });
      Object.assign(item('Bank'), { type: 99, novelty: { kept: true }, data: '{"Name":"repeated"}' });
      Object.assign(item('Payroll'), { fields: null, passwordHistory: null, permissions: null });
      body.profile.organizations.find(({ id }) => id === item('Grant portal').organizationId).type = 77;
    });
    expect(vault.access(idOf('Bank'))).toMatchObject({ type: 99, condition: 'readOnly' });
    expect(vault.summary(idOf('Payroll')).name).toBe('Payroll');
    expect(vault.overview.subject.memberships.map(({ role }) => role)).toContain(null);
    const stored = JSON.parse(new Map(written).get(idOf('Bank')));
    expect(stored.novelty).toEqual({ kept: true });
    expect(stored).not.toHaveProperty('data');
  });

  test.each([
    [{ ciphers: undefined }, 'ciphers'],
    [{ ciphers: [{}] }, 'ciphers'],
    [{ profile: {} }, 'profile.id'],
    [{ collections: [{ id: 7 }] }, 'collections.0.id'],
  ])('with %j is refused, naming %s', (members, where) => {
    const body = JSON.parse(JSON.stringify({ ...account.body, ...members }));
    expect(() => parseSync(body)).toThrow(
      expect.objectContaining({ key: 'vault_malformed', params: { where } }),
    );
  });

  test('is refused one item past the limit', () => {
    const withItems = (length) =>
      parseSync({ ...account.body, ciphers: Array.from({ length }, () => ({ id: 'a' })) });
    expect(withItems(MAX_ITEMS).ciphers).toHaveLength(200_000);
    expect(() => withItems(MAX_ITEMS + 1)).toThrow('vault_tooManyItems');
  });
});

describe('lists', () => {
  test.each([
    ['  CAFE ', ['Café "日本" 🔐 <i>']],
    ['日本', ['Café "日本" 🔐 <i>']],
    ['desk.example', ['Grant portal', 'Ticket desk']],
    ['desk ticket', ['Ticket desk']],
    ['st', ['Status page', 'Storage box', 'Phone system']],
    ['pw-', []],
  ])('a search for %j finds %j', (search, found) => {
    expect(names(first.index, { search })).toEqual(found);
  });

  test('pages join up to the whole list, with and without a search', () => {
    for (const search of ['', 'p']) {
      const paged = [0, 5, 10, 15].flatMap((offset) => names(first.index, { search, offset, limit: 5 }));
      expect(paged).toEqual(names(first.index, { search }));
    }
  });

  test("each collection's count is the length of its list, and the trash is apart", () => {
    for (const { id, count } of first.vault.overview.collections) {
      expect(names(first.index, { scope: { kind: 'collection', id } })).toHaveLength(count);
    }
    expect(names(first.index, { scope: { kind: 'trash' } })).toEqual(['Old desk']);
    expect(first.vault.candidates('all').map(({ summary }) => summary.id)).not.toContain(idOf('Old desk'));
  });

  test('a site key finds whole keys only', () => {
    const found = (key) => first.vault.candidates([key]).map(({ summary }) => summary.name);
    expect(found('example.net')).toEqual(expect.arrayContaining(['Bank', 'Phone system']));
    expect(found('ample.net')).not.toContain('Bank');
  });

  test('the index holds no secret', () => {
    const text = Buffer.from(first.bytes).toString();
    const secrets = Object.values(items).flatMap(({ login, card, sshKey }) => [
      login?.password,
      login?.totp,
      card?.number,
      sshKey?.privateKey,
    ]);
    expect(text).toContain('Ticket desk');
    expect(secrets.filter((secret) => secret && text.includes(secret))).toEqual([]);
  });
});
