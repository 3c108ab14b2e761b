import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { escapeHtml, html } from '../../sandbox/sites/index.ts';
import { scriptedLogin, SENDERS } from '../../sandbox/sites/scripted.ts';
import { press, USERNAME, valueOf } from './logins.ts';
import { leaks, SEALED_PASSWORD, sealedLogin } from './sealed-logins.ts';

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser({ managedBuild: true }))));
afterAll(() => member?.close());

describe('a reply that echoes the password gets the decoy back', () => {
  test('in a compressed page', async () => {
    const reply = ({ password }) => ({
      status: 422,
      headers: { 'content-encoding': 'gzip' },
      body: gzipSync(html(`<input id="password" value="${escapeHtml(password)}"><p>Päss`)),
    });
    const site = await sealedLogin(member, { reply });
    await Promise.all([site.page.waitForNavigation(), press(site.page)]);
    expect([await valueOf(site.page), await site.page.$eval('p', (text) => text.textContent)]).toEqual([
      site.decoy,
      'Päss',
    ]);
  });

  test('in JSON, a header and a cookie', async () => {
    const reply = ({ password }) => ({
      headers: {
        'x-echo': Buffer.from(password).toString('base64'),
        'set-cookie': `last=${encodeURIComponent(password)}; path=/`,
      },
      body: JSON.stringify({ password }),
    });
    const { page, login, decoy } = await sealedLogin(member, { reply });
    const seen = await page.evaluate(
      async (action, password) => {
        const answer = await fetch(action, {
          method: 'POST',
          keepalive: true,
          body: new URLSearchParams({ password }),
        });
        return [await answer.json(), atob(answer.headers.get('x-echo')!), document.cookie];
      },
      login.action,
      decoy,
    );
    expect(seen).toEqual([{ password: decoy }, decoy, `last=${decoy}`]);
  });

  test('in a redirect, and in the page that it leads to', async () => {
    member.sites.route('flash.example', '/failed', () => html(`<p>${escapeHtml(SEALED_PASSWORD)}</p>`));
    const reply = ({ password }) => ({
      status: 302,
      headers: { location: `/failed?${new URLSearchParams({ password })}` },
    });
    const { page, decoy } = await sealedLogin(member, { host: 'flash.example', reply });
    await Promise.all([page.waitForNavigation(), press(page)]);
    expect([
      new URL(page.url()).searchParams.get('password'),
      await page.$eval('p', (text) => text.textContent),
    ]).toEqual([decoy, decoy]);
  });

  test('in the answer to a Basic header', async () => {
    const reply = ({ request }) => ({
      status: 401,
      body: request.headers.authorization.slice('Basic '.length),
    });
    const { page, decoy } = await sealedLogin(member, { page: scriptedLogin(SENDERS.basic), reply });
    await press(page);
    expect(await until('the reply', () => page.evaluate('atob(self.reply)'))).toBe(`${USERNAME}:${decoy}`);
  });

  test('or never arrives, when the sealed fill ends while it is on its way', async () => {
    const answer = Promise.withResolvers<string>();
    const { page, login, decoy } = await sealedLogin(member, { reply: () => answer.promise });
    const reply = page
      .evaluate(
        (action, password) =>
          fetch(action, { method: 'POST', body: new URLSearchParams({ password }) }).then((answer) =>
            answer.text(),
          ),
        login.action,
        decoy,
      )
      .catch(() => 'cut off');
    await login.nextAttempt();
    await member.lock();
    answer.resolve(SEALED_PASSWORD);
    expect(leaks(await reply)).toBe(false);
    await member.unlock();
  });
});
