// @also firefox live
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { isFirefox, type Keyveil, launch } from '../../harness/launch.ts';
import { axeViolations, screenshot } from '../../harness/looks.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { fill, GUARDED_ITEMS, openFilled, valueOf } from './filled-pages.ts';

let member;

const savingIn = (keyveil: Keyveil) =>
  keyveil.control.evaluate(() => chrome.privacy.services.passwordSavingEnabled.get({}));

/** Runs the self-check, and gives the numbers of the ways out by their verdict. */
async function selfCheck(keyveil: Keyveil, look?: (page) => Promise<void>) {
  const screen = await keyveil.open('selfcheck.html');
  if (!isFirefox) await screen.page.bringToFront();
  await screen.click('Run self-check');
  await screen.waitForText(/\d+ closed/);
  const rows = await screen.page.$$eval('tbody tr', (all) =>
    all.map(({ cells }) => [...cells].map((cell) => cell.textContent)),
  );
  await look?.(screen.page);
  await screen.close();
  expect(rows).toHaveLength(28);
  const numbers = (verdict: string) => rows.filter((row) => row[2] === verdict).map(([row]) => Number(row));
  return { open: numbers('Open'), untestable: numbers('Not testable here') };
}

describe('in a browser that lets Keyveil turn saving off', () => {
  const isOn = async () => (await savingIn(member.keyveil)).value;
  beforeEach(async () => {
    member = await signedInMember(sharedBrowser(), { items: GUARDED_ITEMS });
  });
  afterEach(() => member?.close());

  test('browserSaving: it is off while the account holds restricted items', async () => {
    await expect.poll(isOn).toBe(false);
    await member.setGrant('Restricted', 'View');
    await member.sync();
    await expect.poll(isOn).toBe(true);
    await member.setGrant('Restricted', 'ViewHidden');
    await member.sync();
    await expect.poll(isOn).toBe(false);
  });

  test('browserSaving: the real setting is read before each fill', async () => {
    const tab = await member.keyveil.load('about:blank');
    const login = await openFilled(member, tab);
    await member.keyveil.control.evaluate(() => chrome.privacy.services.passwordSavingEnabled.clear({}));
    await fill(member, tab);
    expect(await isOn()).toBe(false);
    await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
  });

  test('it is explained once', async () => {
    const popup = await member.keyveil.popup();
    await popup.waitForText("The browser's password saving is off");
    if (!isFirefox) await screenshot(member.keyveil, popup.page, 'saving-off');
    await popup.click('Got it');
    await popup.waitUntilGone('button', 'Got it');
    await popup.close();
    expect(await member.keyveil.send('guard.browserSaving')).toMatchObject({ explained: true, on: false });
  });

  test('the self-check reports only developerTools and otherClient as open, and the operations agree', async () => {
    const found = await selfCheck(member.keyveil, async (page) => {
      if (isFirefox) return;
      expect(await axeViolations(member.keyveil, page)).toEqual([]);
      await page.setViewport({ width: 1100, height: 1350 });
      await screenshot(member.keyveil, page, 'selfcheck');
    });
    expect(found).toEqual({ open: [25, 26], untestable: [9, 10, 11, 15] });

    // For cloneOrMove, editHiddenField and editAddresses the self-check asks only the decision function.
    await member.setGrant('Restricted', 'EditHidden');
    await member.sync();
    const id = member.ids.hidden;
    const { revisionDate: revision } = await member.owner.cipher(id);
    const placing = { organizationId: null, collectionIds: [], folderId: null };
    const save = (changes) => member.outcome('edit.save', { id, revision, changes });
    expect([
      await member.outcome('edit.clone', { id, revision, changes: {}, placing }),
      await save({ values: { 'login.password': 'mine' } }),
      await save({ uris: { remove: [0] } }),
    ]).toEqual(['rule_restrictedStays', 'rule_passwordsHidden', 'rule_addressesLocked']);
  });

  test('browserSaving: it stays off while locked, and is put back at sign-out', async () => {
    const tab = await member.keyveil.load('about:blank');
    await openFilled(member, tab);
    await member.keyveil.send('account.lock');
    expect(await isOn()).toBe(false);
    await member.keyveil.send('account.signOut');
    expect(await valueOf(tab)).toBe('');
    expect(await savingIn(member.keyveil)).toMatchObject({
      value: true,
      levelOfControl: 'controllable_by_this_extension',
    });
  });
});

describe('in a browser whose policy forces saving on', () => {
  const browser = isFirefox ? { OfferToSaveLogins: true } : { PasswordManagerEnabled: true };
  beforeAll(async () => {
    const policy = { browser, managed: { refuseFillWhileBrowserSaves: true } };
    member = await signedInMember(launch({ kiosk: true, policy }), { items: GUARDED_ITEMS });
  });
  afterAll(() => member?.close());

  test('the popup says so', async () => {
    const popup = await member.keyveil.popup();
    await popup.waitForText("The browser's password saving is still on");
    if (!isFirefox) await screenshot(member.keyveil, popup.page, 'saving-on');
    expect(await popup.text()).toContain('hidden passwords are not filled');
    await popup.close();
  });

  test('browserSaving: policy refuses a restricted fill, and no other', async () => {
    const tab = await member.keyveil.load('about:blank');
    await expect(openFilled(member, tab)).rejects.toThrow('guard_savingRefused');
    expect(await valueOf(tab)).toBe('');
    const login = await openFilled(member, tab, {}, 'open');
    await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
  });

  test('the self-check reports browserSaving as open', async () => {
    expect((await selfCheck(member.keyveil)).open).toEqual([23, 25, 26]);
  });
});

test.skipIf(isFirefox)(
  'the self-check of the managed build closes developerTools by a real sealed fill',
  async () => {
    const keyveil = await launch({
      managedBuild: true,
      kiosk: true,
      policy: { browser: { PasswordManagerEnabled: false } },
    });
    try {
      expect(await selfCheck(keyveil)).toEqual({ open: [26], untestable: [9, 10, 11, 15] });
    } finally {
      await keyveil.close();
    }
  },
);
