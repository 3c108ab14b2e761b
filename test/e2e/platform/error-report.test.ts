// @also firefox
import { afterAll, beforeAll, expect, test } from 'vitest';
import { inBackground } from '../../harness/background.ts';
import { axeViolations, screenshot } from '../../harness/looks.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';

let member;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: { Portal: { password: 'hunter2', in: 'Open' } } });
});
afterAll(() => member?.close());

test('an unexpected error leaves a report to copy, with its name and frames and without its message', async () => {
  const { keyveil } = member;
  const popup = await keyveil.popup();
  await popup.find('button', 'Open Portal');
  await inBackground(keyveil, (scope) => {
    const { get } = scope.IDBObjectStore.prototype;
    scope.IDBObjectStore.prototype.get = function (key) {
      if (key === 'activity') throw new scope.RangeError('Choked on hunter2');
      return get.call(this, key);
    };
  });
  await popup.click('Menu');
  await popup.click('Activity');
  await popup.waitForText('Something went wrong inside Keyveil (RangeError)');
  await popup.click('Error report');
  await popup.page.bringToFront();
  await popup.click('Copy report');
  await popup.waitForText('The report is copied');
  expect(await axeViolations(keyveil, popup.page)).toEqual([]);
  if (process.env.KEYVEIL_SCREENSHOTS) await screenshot(keyveil, popup.page, 'error-report');

  const report = await keyveil.readClipboard();
  expect(report).toMatch(/^Keyveil \d.*\n\n\S+ RangeError in background\n  background\.js:\d+:\d+/);
  expect(report).not.toMatch(/hunter2|Choked|Portal/);

  await keyveil.send('account.signOut');
  expect(await keyveil.send('errors.report')).toBe(report);
  await keyveil.control.evaluate(() => chrome.storage.session.remove('kept:errors'));
});
