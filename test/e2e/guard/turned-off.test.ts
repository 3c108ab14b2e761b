import { expect, onTestFinished, test } from 'vitest';
import { launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { GUARDED_ITEMS, leaksOn, MARKER, noticeOf, openFilled, valueOf } from './filled-pages.ts';

test('leftInPage: with Keyveil gone, a page that had the password stays guarded, and a waiting login is held back', async () => {
  const member = await signedInMember(launch(), { items: GUARDED_ITEMS });
  onTestFinished(member.close);
  const { keyveil } = member;
  const sent = await keyveil.visit('about:blank');
  const keeps = `$& onsubmit="window.kept = $('password').value; return false"`;
  await openFilled(member, sent, { page: (action) => loginForm(action).replace('<form', keeps) });
  await sent.click('#submit');
  const waiting = await keyveil.visit('about:blank');
  const login = await openFilled(member, waiting);

  await keyveil.browser.uninstallExtension(new URL(keyveil.root).host);

  await waiting.click('#submit');
  expect([await valueOf(waiting), await noticeOf(waiting)]).toEqual([
    '',
    expect.stringContaining('held this login back'),
  ]);
  expect(login.attempts).toEqual([]);
  await sent.bringToFront();
  await sent.evaluate(() => document.body.appendChild(document.createElement('div')).append(kept));
  expect([await sent.evaluate('kept'), await leaksOn(sent)]).toEqual([MARKER, []]);
});
