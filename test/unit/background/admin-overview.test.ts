// @also live
import { expect, onTestFinished, test } from 'vitest';
import { digestOf, previewOf } from '../../../src/core/audit/plan/preview.ts';
import { baselineOf } from '../../../src/core/audit/review.ts';
import { seedMember, signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { liveUrl } from '../../harness/servers.ts';
import { until } from '../../harness/until.ts';
import { register } from '../../sandbox/client.ts';
import { startServer } from '../../sandbox/server/index.ts';

const rule = (name: string) => ({ who: { kind: 'role', role: 'user' }, rule: name, collection: null });
const [NEVER_EDITS, CAN_FILL, NEVER_SEES] = ['neverEdits', 'canFill', 'neverSeesPasswords'].map(rule);
const KINDS = liveUrl ? ['vaultwarden'] : ['vaultwarden', 'bitwarden'];

async function start(kind = 'vaultwarden') {
  const sandbox = liveUrl ? undefined : await startServer({ kind });
  onTestFinished(() => sandbox?.close());
  const url = liveUrl ?? sandbox!.url;
  const items = { mail: { password: 'hidden', uris: ['http://mail.example/'], reprompt: true } };
  const seeded = await seedMember(url, {
    collections: { Restricted: 'ViewHidden', Other: 'ViewHidden' },
    items,
  });
  const { organization, collections, ids } = seeded;
  await seeded.owner.request('PUT', `/api/ciphers/${ids.mail}/collections-admin`, {
    collectionIds: Object.values(collections),
  });

  async function profile(account) {
    const keyveil = await startBackground();
    onTestFinished(keyveil.close);
    await signIn(keyveil, account);
    const page = keyveil.from('admin');
    const admin = (type: string, input = {}) =>
      page.send(type, { organizationId: organization.id, ...input });
    return {
      ...keyveil,
      admin,
      shared: async () =>
        (await admin('admin.organization')).shared?.expectations.map((each) => each.rule).sort(),
      save: async (change) =>
        admin('manage.save', {
          change,
          previewed: digestOf(previewOf(await admin('admin.organization'), [change])),
        }),
      /** Rings the hourly alarm, and gives the icon's mark once the check is done. */
      async check() {
        const { checkedAt } = await keyveil.send('warning.status');
        await until('the alarm', () => keyveil.browser.alarms.has('admin check'));
        const told = () =>
          keyveil.browser.announcements.filter(({ changed }) => changed === 'warning').length;
        const before = told();
        keyveil.ring('admin check');
        await until(
          'the check',
          async () => told() > before + 1 && (await keyveil.send('warning.status')).checkedAt !== checkedAt,
        );
        return keyveil.browser.badge;
      },
    };
  }

  async function anotherAdmin() {
    const account = await register(url, { email: `${crypto.randomUUID()}@example.com` });
    await organization.addMember(account, { role: 'admin' });
    return profile(account);
  }
  return { ...seeded, profile, anotherAdmin, first: await profile(seeded.owner) };
}

test.each(KINDS)(
  'on %s, shared rules reach a fresh profile and no member, and two admins’ changes merge',
  async (kind) => {
    const { first, anotherAdmin, account, profile } = await start(kind);
    await first.admin('admin.changeExpectations', { add: [NEVER_EDITS, CAN_FILL] });
    expect(await first.shared()).toBeUndefined();
    await first.admin('admin.shareExpectations');
    expect(await first.admin('admin.expectations')).toEqual([]);
    const second = await anotherAdmin();
    expect(await second.shared()).toEqual(['canFill', 'neverEdits']);
    expect(JSON.stringify(await first.send('vault.list'))).not.toContain('expectations');

    await Promise.all([
      first.admin('admin.changeShared', { remove: [CAN_FILL], add: [NEVER_SEES] }),
      second.admin('admin.changeShared', { add: [rule('canEdit'), NEVER_SEES] }),
    ]);
    const merged = ['canEdit', 'neverEdits', 'neverSeesPasswords'];
    expect([await first.shared(), await second.shared()]).toEqual([merged, merged]);
    await second.admin('admin.changeShared', { remove: [NEVER_SEES], add: [CAN_FILL] });
    expect(await first.shared()).toEqual(['canEdit', 'canFill', 'neverEdits']);

    expect((await account.items()).map(({ name }) => name)).toEqual(['mail']);
    expect((await account.sync()).collections).toHaveLength(2);
    await expect((await profile(account)).admin('admin.changeShared', { add: [CAN_FILL] })).rejects.toThrow(
      'rule_needsAdminRole',
    );
  },
);

test('a grant on the shared rules that a member got is taken away before more is written', async () => {
  const { first, organization, memberId, account } = await start();
  await first.admin('admin.changeShared', { add: [NEVER_EDITS] });
  const { id } = (await organization.collections()).find(({ externalId }) => externalId);
  await organization.setGrant(memberId, id, 'View');
  await first.admin('admin.changeShared', { add: [CAN_FILL] });
  expect((await account.items()).map(({ name }) => name)).toEqual(['mail']);
});

test('a grant widened through the API marks the icon, until it is reviewed, mended, locked or turned off', async () => {
  const { first, setGrant, account, profile } = await start();
  expect(await first.check()).toBe('');
  expect(first.browser.alarms.get('admin check').periodInMinutes).toBe(60);
  await setGrant('Other', 'View');
  expect(await first.check()).toBe('!');
  expect((await first.send('warning.status')).warnings).toMatchObject([
    { name: 'Example Ltd', defeated: 1, broken: 0 },
  ]);

  await first.send('account.lock');
  expect([first.browser.badge, first.browser.alarms.has('admin check')]).toEqual(['', false]);
  await first.send('account.unlock', { password: account.password });
  await until('the mark', () => first.browser.badge === '!');

  const review = { at: Date.now(), baseline: baselineOf(await first.admin('admin.organization')) };
  await first.admin('admin.markReviewed', review);
  expect(await first.check()).toBe('');
  await first.admin('admin.changeExpectations', { add: [NEVER_SEES] });
  expect(await first.check()).toBe('!');
  await first.admin('warning.set', { on: false });
  expect([first.browser.badge, first.browser.alarms.has('admin check')]).toEqual(['', false]);
  await first.admin('warning.set', { on: true });
  await setGrant('Other', 'ViewHidden');
  expect(await first.check()).toBe('');

  await first.restartBrowser();
  await first.send('account.unlock', { password: account.password });
  expect(await first.admin('admin.review')).toEqual(JSON.parse(JSON.stringify(review)));
  expect(JSON.stringify(await first.stored('records'))).not.toContain(account.email);
  expect((await profile(account)).browser.alarms.has('admin check')).toBe(false);
});

test.each(KINDS)('on %s, remedies take an item out of a collection and tighten its address', async (kind) => {
  const { first, account, collections, ids } = await start(kind);
  await first.save({ kind: 'takeOut', collectionId: collections.Other, itemIds: [ids.mail] });
  await first.save({ kind: 'tighten', itemId: ids.mail, uri: 'http://mail.example/', https: true });
  expect(await account.item(ids.mail)).toMatchObject({
    collectionIds: [collections.Restricted],
    login: { password: 'hidden', uris: [{ uri: 'https://mail.example/', match: 1 }] },
  });
  const last = { kind: 'takeOut', collectionId: collections.Restricted, itemIds: [ids.mail] };
  await expect(first.save(last)).rejects.toThrow('overview_lastCollection');
});
