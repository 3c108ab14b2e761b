import { afterAll, expect, test } from 'vitest';
import { caseData } from '../../harness/cases.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { encrypt, encryptItem } from '../../sandbox/client.ts';
import { makeKey } from '../../sandbox/client/crypto.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import { expectAccessible, openPopup, valueOf } from './popup.ts';

const member = await signedInMember(sharedBrowser());
afterAll(member.close);

test('a password that was generated for an unsaved item is found again after a lock', async () => {
  let popup = await openPopup(member);
  for (const button of ['New item', 'Generate a password', 'Use this']) await popup.click(button);
  await expect.poll(() => valueOf(popup, 'Password')).not.toBe('');
  const made = await valueOf(popup, 'Password');
  await member.lock();
  await member.unlock();

  popup = await openPopup(member);
  for (const button of ['Menu', 'Generator']) await popup.click(button);
  await popup.find('button', 'Copy generated password 1');
  expect(await popup.text()).not.toContain(made);
  await popup.click('Show generated password 1');
  await popup.waitForText(made);
  await expectAccessible(member, popup);
  for (const button of ['Clear history', 'Delete']) await popup.click(button);
  await popup.waitUntilGone('button', 'Copy generated password 1');
});

test('line breaks that are pasted into a hidden field are saved, and the field stays masked', async () => {
  const { keyveil } = member;
  const { right } = caseData('pasted-lines');
  const popup = await openPopup(member);
  for (const button of ['New item', 'Add field: Hidden']) await popup.click(button);
  await popup.type('Name', 'Codes');
  await keyveil.writeClipboard(`${right}\n`);
  await popup.page.bringToFront();
  await popup.type('Value of field 1', '');
  await popup.page.keyboard.press('v', { commands: ['paste'] });
  const focused = () => [
    document.activeElement.value,
    getComputedStyle(document.activeElement).webkitTextSecurity,
  ];
  await expect.poll(() => popup.page.evaluate(focused)).toEqual([right, 'disc']);
  await popup.click('Save');
  await popup.waitForText('Saved');
  const [{ id }] = (await keyveil.send('vault.list', { search: 'Codes', limit: 1 })).items;
  expect(await keyveil.send('item.reveal', { id, path: 'fields.0' })).toBe(right);
});

test('an item with a damaged username, address and field says so, and still fills its password', async () => {
  const { account, keyveil, sites } = member;
  const site = addLogin(sites, {
    host: 'worn.example',
    page: (action) => loginForm(action, '<input name="branch">'),
  });
  const body = encryptItem(
    { name: 'Worn', password: 'whole password', uris: ['lost', site.url], fields: [{ name: 'branch' }] },
    account.userKey,
  );
  body.fields[0].value = body.login.username = body.login.uris[0].uri = encrypt('lost', makeKey());
  const { id } = await account.request('POST', '/api/ciphers', body);
  await member.sync();

  const popup = await openPopup(member, 'Worn');
  await popup.waitForText('This field does not decrypt');
  await popup.waitForText('1 address is damaged');
  await popup.click('Edit');
  await popup.waitForText('Damaged, and not shown here: username, ');

  const page = await keyveil.visit(site.url);
  await keyveil.send('fill.item', { id, tabId: await keyveil.tabId(page) });
  expect(await page.$$eval('input', (inputs) => inputs.map(({ value }) => value))).toEqual([
    '',
    'whole password',
    '',
  ]);
  await page.close();
});
