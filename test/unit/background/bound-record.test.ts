// @also live
import { generateX25519Identity, identityToRecipient } from 'age-encryption';
import { expect, test } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { goOffline, liveUrl } from '../../harness/servers.ts';
import { encrypt } from '../../sandbox/client/crypto.ts';
import { fileOf, openFile, withBoundLogin } from './binding.ts';

test('a damaged or second record stops every change, and logins still open', async () => {
  const { first, account, id, organization, ...company } = await withBoundLogin();
  const member = await company.approvedDevice(account);
  const change = { values: { 'login.password': 'second' } };
  const { collectionId } = (await first.snapshot()).binding;
  const newer = JSON.stringify({ format: 'keyveil-device-record', version: 2, entries: {} });
  for (const [notes, cause] of [
    ['{', 'damaged'],
    [newer, 'newer'],
  ]) {
    const note = await organization.createItem({ name: 'Note', note: true, notes }, [collectionId]);
    expect([await member.edit(id, change), await member.reveal(id)]).toEqual([
      `binding_record_${cause}`,
      'first-password',
    ]);
    expect(await first.adminOutcome('binding.finish')).toBe(`binding_record_${cause}`);
    await company.owner.destroyItem(note);
  }

  const users = [{ id: company.memberId, readOnly: false, hidePasswords: false, manage: false }];
  const body = {
    name: encrypt('False', organization.key),
    externalId: 'keyveil-device-record',
    users,
    groups: [],
  };
  const second = await organization.request('POST', '/collections', body);
  await organization.createItem({ name: 'Note', note: true, notes: (await company.notes())[0].notes }, [
    second.id,
  ]);
  expect(await member.edit(id, change)).toBe('binding_record_several');
  expect(await company.save({ kind: 'deleteCollection', id: second.id })).toBe('allowed');
  expect(await member.edit(id, change)).toBe('allowed');
});

test('with the record lost, a new one and the old recovery key bring the logins back', async () => {
  const { first, id, recoveryKey, ...company } = await withBoundLogin();
  for (const note of await company.notes()) await company.owner.destroyItem(note.id);
  const fresh = await first.admin('binding.makeKey');
  await first.admin('binding.turnOn', { recoveryKey: fresh });
  expect(await first.outcome('item.reveal', company.password)).toBe('rule_bound_damaged');
  expect(await first.admin('binding.recover', { recoveryKey })).toMatchObject({ done: 1 });
  expect(await first.reveal(id)).toBe('first-password');
  expect(await openFile(fileOf(await company.owner.item(id)), fresh)).toMatchObject({
    password: 'first-password',
  });
});

test(
  '2,000 devices fit the server’s notes, and each gets the key that replaces a withdrawn one',
  { tags: 'slow' },
  async () => {
    const { first, account, memberId, organization, notes, ...company } = await withBoundLogin();
    const member = await company.approvedDevice(account);
    const lost = await company.approvedDevice(account);
    const { collectionId, devices } = (await first.snapshot()).binding;
    const like = devices.find((device) => device.member.id === memberId);
    const identities = await Promise.all(Array.from({ length: 2000 }, generateX25519Identity));
    const entries = await Promise.all(
      identities.map(async (each) => ({
        ...like,
        id: crypto.randomUUID(),
        recipient: await identityToRecipient(each),
      })),
    );
    const batches = Object.values(Object.groupBy(entries, (_, at) => Math.floor(at / 15)));
    const text = (batch) => JSON.stringify({ format: 'keyveil-device-record', version: 1, entries: batch });
    const name = 'Keyveil device record';
    await organization.importItems(
      batches.map((batch) => ({ name, note: true, notes: text(batch), collectionIds: [collectionId] })),
    );

    await first.admin('binding.withdraw', { deviceId: await company.deviceOf(await lost.code()) });
    const stored = await notes();
    expect(stored.length).toBeLessThan(230);
    const copy = stored
      .flatMap((note) => JSON.parse(note.notes).entries)
      .find(({ to }) => to?.includes(entries[1999].recipient));
    const { identity } = await openFile(copy.file, identities[1999]);
    expect(await openFile(fileOf(await company.owner.item(company.id)), identity)).toMatchObject({
      password: 'first-password',
    });
    expect((await first.snapshot()).binding).toMatchObject({ withoutKey: 0, keyDue: false });
    await member.sync();
    expect(await member.reveal(company.id)).toBe('first-password');
  },
);

test.skipIf(liveUrl)('a bound login opens offline, after a restart of the browser', async () => {
  const { account, sandbox, id, ...company } = await withBoundLogin();
  const member = await company.approvedDevice(account);
  goOffline(sandbox!);
  await member.restartBrowser();
  await member.send('account.unlock', { password: account.password });
  expect(await member.reveal(id)).toBe('first-password');
});

test.skipIf(liveUrl)(
  'on Bitwarden, an admin binds outside their own grants and lets a later admin in',
  async () => {
    const { account, recoveryKey, id, ...company } = await withBoundLogin({ kind: 'bitwarden' });
    expect(
      company.sandbox!.requests.some(({ method, path }) => method === 'PUT' && path.endsWith('/admin')),
    ).toBe(true);
    const later = await company.device((await company.addMember({ role: 'admin' })).account);
    await later.admin('binding.recover', { recoveryKey });
    const member = await company.device(account);
    await later.admin('binding.approve', { code: await member.code() });
    await member.sync();
    expect(await member.reveal(id)).toBe('first-password');
  },
);

test.skipIf(liveUrl)('the secrets stay in an item whose file does not come back whole', async () => {
  const { first, sandbox, owner, ...company } = await withBoundLogin();
  const id = await company.addItem({ name: 'Cut', password: 'kept' });
  sandbox!.intercept(
    ({ method, body }) => void (method === 'PUT' && body.fields && (body.fields.at(-1).value = null)),
  );
  expect((await first.bind(id)).failed[0].problem.key).toBe('rule_bound_damaged');
  expect((await owner.item(id)).login.password).toBe('kept');
});

test.skipIf(liveUrl)(
  'a password that is saved between a job’s read and its write is not overwritten',
  async () => {
    const { first, sandbox, id, organization, ...company } = await withBoundLogin();
    // The servers let a stale save through within a second or two of the last one.
    await company.tamper(id, () => {});
    const undo = sandbox!.intercept(async ({ method }) => {
      if (method !== 'PUT') return;
      undo();
      await company.tamper(id, ({ login }) => (login.password = encrypt('in-between', organization.key)));
    });
    expect((await first.admin('binding.unbind', { ids: [id] })).failed[0].problem.key).toBe(
      'binding_reviewFirst',
    );
    expect((await company.owner.item(id)).login.password).toBe('in-between');
  },
);

test.skipIf(liveUrl)(
  'a server that repeats the organisation’s replies does not get the use of the device key',
  async () => {
    const { account, url, password, ...company } = await withBoundLogin();
    const member = await company.approvedDevice(account);
    await member.send('account.signOut');
    await signIn(member, { ...account, url: url.replace('localhost', '127.0.0.1') });
    expect(await member.outcome('item.reveal', password)).toBe('rule_bound_notApproved');
  },
);
