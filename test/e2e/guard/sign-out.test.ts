// @also firefox
import { afterAll, beforeAll, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { escapeHtml } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { fill, GUARDED_ITEMS, leakDetector, leaksOn, MARKER, openFilled, valueOf } from './filled-pages.ts';

let member;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: GUARDED_ITEMS });
});
afterAll(() => member?.close());

test('leftInPage: an echo is still guarded after sign-out, by one watch that goes with its tab', async () => {
  const { keyveil, sites } = member;
  const kept = () =>
    keyveil.control.evaluate(async () => ({
      watches: (await chrome.storage.session.get('kept:echoCovers'))['kept:echoCovers']?.length ?? 0,
      alarms: (await chrome.alarms.getAll()).length,
    }));
  const tab = await keyveil.visit('about:blank');
  await openFilled(member, tab);
  await fill(member, tab);
  await keyveil.send('account.signOut');
  await keyveil.stopWorker();
  expect(await kept()).toEqual({ watches: 1, alarms: 1 });

  const form = loginForm('/').replace('type="password"', `$& value="${escapeHtml(MARKER)}"`);
  const echo = leakDetector.page(`<p>${escapeHtml(MARKER)} is wrong</p>${form}`);
  await tab.goto(sites.route('www.hidden.example', '/echo', echo));
  await tab.waitForSelector('#submit', { visible: true });
  expect(await leaksOn(tab)).toEqual([]);
  expect(await valueOf(tab)).toBe('');

  await tab.close();
  await expect.poll(kept).toEqual({ watches: 0, alarms: 0 });
});
