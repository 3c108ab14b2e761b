import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from '../../harness/launch.ts';
import { axeViolations, screenshot } from '../../harness/looks.ts';
import { signedInMember } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import { addItem, addSite, fill, openLogin, tryFill, untilFilled, valueOf } from '../fill/logins.ts';

let member, keyveil;
beforeAll(async () => {
  member = await signedInMember(launch({ inPrivateWindows: true }));
  keyveil = member.keyveil;
});
afterAll(() => member?.close());

async function setSiteAccess(hostAccess: 'ON_CLICK' | 'ON_ALL_SITES') {
  const settings = await keyveil.openBehind('chrome://extensions/');
  await settings.evaluate((change) => chrome.developerPrivate.updateExtensionConfiguration(change), {
    extensionId: new URL(keyveil.root).host,
    hostAccess,
  });
  await settings.close();
}

test('a private window leaves no host in the activity list, and an ordinary one does', async () => {
  const login = addSite(member, { host: 'private.example' });
  const id = await addItem(member, { uris: [login.url] });
  const other = await addItem(member, { uris: ['https://other.example'] });
  const { id: windowId, tabs } = await keyveil.control.evaluate(
    (url) => chrome.windows.create({ url, incognito: true }),
    login.url,
  );
  const tabId = tabs[0].id;
  await until('the page', async () => (await keyveil.send('fill.matches', { tabId })).host);
  expect(await member.outcome('fill.item', { id, tabId })).toBe('allowed');
  expect(await member.outcome('fill.item', { id: other, tabId })).toBe('fill_noMatch');
  await keyveil.control.evaluate((closing) => chrome.windows.remove(closing), windowId);

  const activity = await keyveil.send('activity.list');
  expect(activity).toMatchObject([{ itemId: other, refusal: { key: 'fill_noMatch' } }, { itemId: id }]);
  expect(JSON.stringify(activity)).not.toContain('private.example');

  await fill(member, id, await keyveil.load(login.url));
  expect((await keyveil.send('activity.list'))[0].host).toContain('private.example');
});

test(
  'site access that the member withdrew is named, in the popup and at a fill',
  { tags: 'slow' },
  async ({ onTestFinished }) => {
    const { id, page } = await openLogin(member);
    await setSiteAccess('ON_CLICK');
    onTestFinished(() => setSiteAccess('ON_ALL_SITES'));
    await page.reload();
    expect(await tryFill(member, id, page)).toBe('fill_noSiteAccess');
    expect(await member.outcome('fill.capture', { tabId: await keyveil.tabId(page) })).toBe(
      'fill_noSiteAccess',
    );

    const popup = await keyveil.popup();
    await popup.find('button', 'Allow on all sites');
    expect(await axeViolations(keyveil, popup.page)).toEqual([]);
    if (process.env.KEYVEIL_SCREENSHOTS) await screenshot(keyveil, popup.page, 'site-access');

    await setSiteAccess('ON_ALL_SITES');
    await fill(member, id, page);
    await untilFilled(page);
  },
);

test('leftInPage: a waiting decoy is dropped when site access is withdrawn', async ({ onTestFinished }) => {
  const { id, page } = await openLogin(member);
  await fill(member, id, page);
  await untilFilled(page);
  await setSiteAccess('ON_CLICK');
  onTestFinished(() => setSiteAccess('ON_ALL_SITES'));
  await expect.poll(() => valueOf(page)).toBe('');
});
