import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { richLogin, SECRET, secretsOf } from '../harness/items.ts';
import { launch } from '../harness/launch.ts';
import { EVERY_GRANT, signedInMember } from '../harness/member.ts';
import { startBw } from '../sandbox/bw.ts';

let member, bw;
beforeAll(async () => {
  member = await signedInMember(launch(), { collections: EVERY_GRANT });
  bw = await startBw(member.owner);
});
afterAll(() => Promise.all([bw?.close(), member?.close()]));

async function openItem(name: string) {
  const popup = await member.keyveil.popup();
  onTestFinished(popup.close);
  await popup.click(`Open ${name}`);
  return popup;
}

async function editNotes(name: string, notes: string) {
  const popup = await openItem(name);
  await popup.click('Edit');
  await popup.type('Notes', notes);
  await popup.click('Save');
  await popup.waitForText('Saved.');
}

test('the official CLI reads each type of item that Keyveil makes', async () => {
  const placing = {
    organizationId: member.organization.id,
    collectionIds: [member.collections.Edit],
    folderId: null,
  };
  const made = {
    login: { username: 'åda', password: ' q"u\'o\\t&e%+ пароль ', totp: 'JBSWY3DPEHPK3PXP' },
    secureNote: {},
    card: { number: '4111111111111111', code: '737', expYear: '2030' },
    identity: { firstName: 'Ada', city: 'Utrecht' },
    sshKey: { privateKey: 'two\nlines', publicKey: 'public', keyFingerprint: 'SHA256:x' },
  };
  const field = { type: 1, name: 'PIN', value: '8842' };
  const uri = { uri: 'https://bücher.example/in', match: 1 };
  for (const [at, [section, own]] of Object.entries(made).entries()) {
    const values = Object.fromEntries(
      Object.entries(own).map(([name, value]) => [`${section}.${name}`, value]),
    );
    const changes = {
      values: { ...values, name: `Made ${section}`, notes: '🔐 notes' },
      fields: { put: [{ ...field, at: null, linkedId: null }] },
      uris: { put: section === 'login' ? [{ ...uri, at: null }] : [] },
    };
    expect(await member.outcome('edit.create', { id: 'draft', type: at + 1, changes, placing })).toBe(
      'allowed',
    );
  }
  await bw.sync();
  const items = await bw.items();
  const read = (section) => items.find(({ name }) => name === `Made ${section}`);
  for (const [section, own] of Object.entries(made)) {
    expect(read(section)).toMatchObject({ [section]: own, notes: '🔐 notes', fields: [field] });
  }
  expect(read('login').login.uris).toMatchObject([uri]);
});

test('an item goes from the CLI to Keyveil and back, with its attachment', async () => {
  const made = await bw.createItem({
    type: 1,
    name: 'From the CLI',
    organizationId: member.organization.id,
    collectionIds: [member.collections.Edit],
    login: { username: 'cli', password: 'from bw', uris: [{ uri: 'https://cli.example' }] },
  });
  await bw.run('create', 'attachment', '--file', import.meta.filename, '--itemid', made.id);
  await member.sync();
  await editNotes('From the CLI', 'by Keyveil');

  await bw.sync();
  const edited = await bw.item(made.id);
  expect(edited).toMatchObject({
    notes: 'by Keyveil',
    login: made.login,
    attachments: [{ fileName: 'item-edits.test.ts' }],
  });
  await bw.editItem({ ...edited, login: { ...edited.login, password: 'again from bw' } });
  const popup = await openItem('From the CLI');
  await member.sync();
  await popup.click('Show earlier password 1');
  await popup.click('Show password');
  await popup.waitForText(/again from bw.*item-edits\.test\.ts.*from bw/s);
});

test('a personal item moves to the organisation with an attachment that still opens', async () => {
  const id = await member.account.createItem({ ...richLogin('Moved'), itemKey: false });
  const own = await startBw(member.account);
  await own.run('create', 'attachment', '--file', import.meta.filename, '--itemid', id).finally(own.close);
  await member.sync();
  const to = { organizationId: member.organization.id, collectionIds: [member.collections.Edit] };
  expect(await member.outcome('edit.assign', { id, ...to })).toBe('allowed');
  await bw.sync();
  expect((await bw.item(id)).login).toMatchObject({
    password: SECRET,
    uris: [{ uri: 'https://mail.example/login' }],
  });
  expect(await bw.run('get', 'attachment', 'item-edits.test.ts', '--itemid', id, '--raw')).toContain(
    'still opens',
  );
});

test("after a restricted member's edit every secret's ciphertext is the same, and the CLI reads it", async () => {
  const id = await member.addItem({ ...richLogin('Restricted'), in: 'EditHidden' });
  const before = await member.owner.cipher(id);
  await editNotes('Restricted', 'edited without sight');
  expect(secretsOf(await member.owner.cipher(id))).toEqual(secretsOf(before));
  await bw.sync();
  expect(await bw.item(id)).toMatchObject({
    notes: 'edited without sight',
    login: { password: SECRET, fido2Credentials: [{ rpId: 'mail.example' }] },
    passwordHistory: [{ password: `${SECRET}-old` }],
  });
});
