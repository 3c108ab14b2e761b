// @also live
import { generateX25519Identity, identityToRecipient } from 'age-encryption';
import { expect, test } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import { register } from '../../sandbox/client.ts';
import { fileOf, openFile, withBoundLogin } from './binding.ts';

/** Every binding key that an identity gets out of these notes, by trying each copy, as an attacker would. */
async function keysFor(identity, notes): Promise<string[]> {
  const files = notes.flatMap((note) => JSON.parse(note.notes).entries).flatMap(({ file }) => file ?? []);
  const held = new Set([identity]);
  for (const each of held)
    for (const file of files) held.add((await openFile(file, each))?.identity ?? identity);
  return [...held];
}

test('a withdrawn device opens nothing that is saved afterwards, with every key and note that it ever had', async () => {
  const { first, account, owner, id, password, notes, ...company } = await withBoundLogin();
  const [lost, kept] = [await company.approvedDevice(account), await company.approvedDevice(account)];
  const [deviceKey] = Object.entries(await lost.stored('install')).flatMap(([name, key]) =>
    name.startsWith('deviceKey') ? key : [],
  );
  expect(deviceKey.extractable).toBe(false);
  const before = await notes();
  async function opens(): Promise<boolean> {
    const file = fileOf(await owner.item(id));
    const keys = await keysFor(deviceKey, [...before, ...(await notes())]);
    return (await Promise.all(keys.map((key) => openFile(file, key)))).some(Boolean);
  }
  expect(await opens()).toBe(true);

  const deviceId = await company.deviceOf(await lost.code());
  expect(await first.admin('binding.withdraw', { deviceId })).toEqual({ total: 1, done: 1, failed: [] });
  expect(await opens()).toBe(false);
  expect(await kept.edit(id, { values: { 'login.password': 'second' } })).toBe('allowed');
  expect([await opens(), await kept.reveal(id)]).toEqual([false, 'second']);
  await lost.sync();
  expect(await lost.outcome('item.reveal', password)).toBe('rule_bound_withdrawn');

  await first.admin('binding.approve', { code: await lost.code() });
  await lost.sync();
  expect(await lost.reveal(id)).toBe('second');
});

test('nothing is saved under a key that a withdrawn device holds, also from an editor that was open', async () => {
  const { first, account, id, ...company } = await withBoundLogin();
  const [lost, editor] = [await company.approvedDevice(account), await company.approvedDevice(account)];
  const { item } = await editor.send('edit.open', { kind: 'edit', id });
  const unapproved = await company.device((await company.addMember({ role: 'admin' })).account);
  const deviceId = await company.deviceOf(await lost.code());
  expect(await unapproved.adminOutcome('binding.withdraw', { deviceId })).toBe('binding_keyNotReplaced');

  const changes = { values: { 'login.password': 'second' } };
  expect(await editor.outcome('edit.save', { id, revision: item.revision, changes })).toBe('binding_keyDue');
  expect(await editor.reveal(id)).toBe('first-password');
  await first.admin('binding.finish');
  expect(await editor.edit(id, changes)).toBe('allowed');
});

test.each(['revoke', 'remove'])('to %s a member withdraws their devices', async (kind) => {
  const { first, account, memberId, ...company } = await withBoundLogin();
  await company.approvedDevice(account);
  const file = fileOf(await company.owner.item(company.id));
  expect(await company.save({ kind, id: memberId })).toBe('allowed');
  const { devices, keyDue } = (await first.snapshot()).binding;
  expect([devices.filter(({ withdrawn }) => withdrawn).map(({ member }) => member.id), keyDue]).toEqual([
    [memberId],
    false,
  ]);
  await until('the new key', async () => fileOf(await company.owner.item(company.id)) !== file);
});

test('findings: a leaver’s device, and a member who can edit the record', async () => {
  const { first, account, memberId, organization, ...company } = await withBoundLogin();
  await company.approvedDevice(account);
  const usual = await company.kinds();
  expect(usual).toEqual(['unmanaged', 'singleOwner']);
  const { collectionId } = (await first.snapshot()).binding;
  const [note] = await company.notes();
  await expect(company.tamper(note.id, () => {}, account)).rejects.toThrow();
  expect(await company.save({ kind: 'deleteCollection', id: collectionId })).toBe('binding_recordNeeded');

  await organization.setGrant(memberId, collectionId, 'EditHidden');
  expect(await company.kinds()).toContain('recordEditor');
  await organization.revoke(memberId);
  expect(await company.kinds()).toContain('leftDevice');
  await first.admin('binding.finish');
  expect(await company.kinds()).toEqual(usual);
});

test('a wrong or damaged code or key names its cause, and changes nothing', async () => {
  const { first, account, recoveryKey, notes, ...company } = await withBoundLogin();
  const member = await company.device(account);
  const code = await member.code();
  const stranger = await company.device(
    await register(company.url, { email: `${crypto.randomUUID()}@example.com` }),
  );
  const before = await notes();
  const flipped = (text: string, at: number) =>
    `${text.slice(0, at)}${text[at].toLowerCase() === 'q' ? '2' : 'q'}${text.slice(at + 1)}`;
  for (const [typed, cause] of [
    [' ', 'binding_codeEmpty'],
    ['hello', 'binding_codeForeign'],
    [recoveryKey, 'binding_codeIsKey'],
    [code.slice(0, -3), 'binding_codeDamaged'],
    [flipped(code, 20), 'binding_codeDamaged'],
    [flipped(code, 130), 'binding_codeDamaged'],
    [await stranger.code(), 'binding_notMember'],
  ])
    expect(await first.adminOutcome('binding.approve', { code: typed }), typed).toBe(cause);
  const second = await company.device(company.owner);
  for (const [typed, cause] of [
    [code, 'binding_keyForeign'],
    [flipped(recoveryKey, 30), 'binding_keyDamaged'],
    [await generateX25519Identity(), 'binding_wrongRecoveryKey'],
  ])
    expect(await second.adminOutcome('binding.recover', { recoveryKey: typed }), typed).toBe(cause);
  expect(await second.adminOutcome('binding.approve', { code })).toBe('binding_adminNotApproved');
  expect(await member.adminOutcome('binding.unbind', { ids: [company.id] })).toBe('rule_needsAdminRole');
  const deviceId = await company.deviceOf(await first.code());
  expect(await first.adminOutcome('binding.withdraw', { deviceId })).toBe('binding_notThisDevice');
  expect(await first.adminOutcome('binding.turnOn', { recoveryKey })).toBe('binding_alreadyOn');
  expect(await notes()).toEqual(before);

  await first.admin('binding.approve', { code: ` ${code.replaceAll(/.{40}/g, '$&\r\n')} ` });
  await second.admin('binding.recover', { recoveryKey: `# saved\n${recoveryKey.toLowerCase()}\n` });
  await member.sync();
  expect([await member.reveal(company.id), await second.reveal(company.id)]).toEqual(
    Array(2).fill('first-password'),
  );
});

test('a device key outlives a sign-out, and is for one account alone', async () => {
  const { account, password, collections, ...company } = await withBoundLogin();
  const other = await company.addMember({ grants: { [collections.Open]: 'Edit' } });
  await company.approvedDevice(other.account);
  const shared = await company.approvedDevice(account);
  const code = await shared.code();
  await shared.send('account.signOut');
  await signIn(shared, other.account);
  expect((await shared.code()).split('.')[0]).not.toBe(code.split('.')[0]);
  expect(await shared.outcome('item.reveal', password)).toBe('rule_bound_notApproved');
  await shared.send('account.signOut');
  await signIn(shared, account);
  expect([await shared.code(), await shared.outcome('item.reveal', password)]).toEqual([code, 'allowed']);
});

test('a fleet key in the policy counts as a device, until it is withdrawn', async () => {
  const { first, account, password, ...company } = await withBoundLogin();
  const fleetKey = await first.admin('binding.makeKey');
  await first.admin('binding.approveFleetKey', { fleetKey });
  const managed = await company.device(account, { managed: { fleetKey } });
  expect(await managed.reveal(company.id)).toBe('first-password');
  expect(JSON.stringify(await managed.send('settings.get'))).not.toContain(fleetKey);
  await first.admin('binding.withdraw', {
    deviceId: await company.deviceOf(await identityToRecipient(fleetKey)),
  });
  await managed.sync();
  expect(await managed.outcome('item.reveal', password)).toBe('rule_bound_withdrawn');
});
