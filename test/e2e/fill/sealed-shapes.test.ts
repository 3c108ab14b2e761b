// @module-tag slow
import { once } from 'node:events';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { inBackground } from '../../harness/background.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { escapeHtml, html } from '../../sandbox/sites/index.ts';
import { fieldsOf } from '../../sandbox/sites/login.ts';
import { scriptedLogin, SENDERS } from '../../sandbox/sites/scripted.ts';
import { addItem, expectSignIn, noticeFor, press, USERNAME } from './logins.ts';
import { observe } from './observers.ts';
import { leaks, SEALED, SEALED_PASSWORD, sealedLogin, untilDetached, wasSent } from './sealed-logins.ts';

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser({ managedBuild: true }))));
afterAll(() => member?.close());

const expectNotice = (page, key: string) => expect.poll(() => noticeFor(member, page)).toMatchObject({ key });

/** A page that wants Basic credentials, and repeats them. */
function protect(host: string, path: string, headers = {}): string {
  return member.sites.route(host, path, async (request) => {
    const { password } = request.headers.authorization ? await fieldsOf(request) : { password: '' };
    if (password === SEALED_PASSWORD) return { headers, body: html(`<p>${escapeHtml(password)}`, 'Inside') };
    return { status: 401, headers: { 'www-authenticate': 'Basic realm="files"' }, body: 'Who are you?' };
  });
}

describe("the browser's own sign-in box", () => {
  const statusOf = (page, url: string, options = {}) =>
    page.evaluate(
      (url, options) =>
        fetch(url, { credentials: 'omit', ...options }).then(
          ({ status }) => status,
          () => 'failed',
        ),
      url,
      options,
    );

  async function answered(host: string, item = SEALED) {
    const url = protect(host, '/');
    const id = await addItem(member, { uris: [url], ...item });
    const page = await member.keyveil.visit('about:blank');
    onTestFinished(() => page.close());
    const [tabId, observers] = [await member.keyveil.tabId(page), await observe(page)];
    page.goto(url).catch(() => {});
    await until(
      'the challenge',
      async () => (await member.keyveil.send('fill.matches', { tabId })).items.length,
    );
    expect(await member.keyveil.send('fill.item', { id, tabId })).toEqual({
      status: 'filled',
      method: 'sealed',
    });
    if (item === SEALED) await until('the page', async () => (await page.title()) === 'Inside');
    return { page, observers };
  }

  test('is answered for each request, unseen, until the tab leaves the site', async () => {
    const { page, observers } = await answered('box.example');
    await page.goto(protect('box.example', '/next'));
    expect([await page.title(), await statusOf(page, '/', { method: 'POST', body: 'a=1' })]).toEqual([
      'Inside',
      200,
    ]);
    expect(leaks(JSON.stringify(await observers.collect()) + (await page.content()))).toBe(false);
    await page.goto(member.sites.route('away.example', '/', html('Away')));
    await untilDetached(member, page);
  });

  test("gives nothing to a sibling host, or to another site's frame", async () => {
    const { page } = await answered('alone.example');
    // The browser takes a page that Keyveil fetched for a public one, which must ask before it reaches loopback.
    const devtools = await member.keyveil.browser.target().createCDPSession();
    await devtools.send('Browser.setPermission', {
      permission: { name: 'loopback-network' },
      setting: 'granted',
    });
    onTestFinished(() => devtools.detach());
    const since = member.sites.requests.length;
    await statusOf(page, protect('sibling.alone.example', '/'), { referrerPolicy: 'no-referrer' });
    const forged = member.sites.route('alone.example', '/forged', '');
    const forging = `<meta name="referrer" content="no-referrer"><form method="post" action="${forged}"></form>
      <script>fetch('${forged}').finally(() => document.forms[0].submit())</script>`;
    await page.evaluate(
      (src) => document.body.append(Object.assign(document.createElement('iframe'), { src })),
      member.sites.route('forger.example', '/', html(forging)),
    );
    const arrived = () =>
      member.sites.requests.slice(since).filter(({ url }) => /sibling|forged/.test(url.href));
    await until('the three requests', () => arrived().length === 3);
    expect(arrived().map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, undefined]);
  });

  test.for([
    ['a socket', 'fill_sealedNotRelayed', 'void new WebSocket(`wss://${location.host}/`)'],
    ['a refusal', 'fill_sealedForbidden', "fetch('/forbidden', { method: 'POST' })"],
    [
      'an upload',
      'fill_sealedNotRelayed',
      "fetch('/', { method: 'POST', body: new Blob(['a']).stream(), duplex: 'half' }).catch(() => {})",
    ],
  ])('names the remedy for %s', async ([what, key, request]) => {
    const name = what.split(' ')[1];
    member.sites.route(`${name}.example`, '/forbidden', { status: 403 });
    const { page } = await answered(`${name}.example`);
    await page.evaluate(request);
    await expectNotice(page, key);
  });

  test('names the remedy for a stream, and ends when the grant does', async () => {
    const { page } = await answered('stream.example');
    expect(
      await statusOf(page, protect('stream.example', '/events', { 'content-type': 'text/event-stream' })),
    ).toBe('failed');
    await expectNotice(page, 'fill_sealedNotRelayed');
    await member.setGrant('Restricted', null);
    onTestFinished(() => member.setGrant('Restricted', 'ViewHidden'));
    await member.sync();
    const since = member.sites.requests.length;
    expect([await statusOf(page, '/'), await statusOf(page, '/')]).toEqual(['failed', 401]);
    expect(wasSent(member, since)).toBe(false);
  });

  test('gets a wrong password once', async () => {
    const { page } = await answered('stale.example', { password: 'Stale-7-password' });
    await expectNotice(page, 'ways_basicRejected');
    await untilDetached(member, page);
  });

  test('is answered by "open and fill"', async () => {
    const since = member.sites.requests.length;
    await member.keyveil.send('fill.open', {
      id: await addItem(member, { uris: [protect('opened.example', '/')], ...SEALED }),
    });
    await expect.poll(() => wasSent(member, since, 'opened.example')).toBe(true);
  });
});

describe('a page that sends the password with each request', () => {
  const withHeader = (page, url: string, credentials: string) =>
    page.evaluate(
      (url, authorization) =>
        fetch(url, { credentials: 'omit', headers: { authorization } }).then((reply) => reply.text()),
      url,
      `Basic ${Buffer.from(credentials).toString('base64')}`,
    );

  test('is served in the Basic header, for that user and that origin only', async () => {
    const { page, host, decoy } = await sealedLogin(member, {
      page: scriptedLogin(`form.remove(); ${SENDERS.basic}`),
    });
    await press(page);
    await until('the reply', () => page.evaluate('self.reply'));
    const list = protect(host, '/list');
    const replies = await Promise.all([1, 2, 3].map(() => withHeader(page, list, `${USERNAME}:${decoy}`)));
    expect(replies).toEqual(Array(3).fill(html(`<p>${decoy}`, 'Inside')));

    const since = member.sites.requests.length;
    const headers = { 'access-control-allow-origin': '*', 'access-control-allow-headers': 'authorization' };
    await withHeader(page, member.sites.route(`other.${host}`, '/', { headers }), `${USERNAME}:${decoy}`);
    expect(await withHeader(page, list, `mallory:${decoy}`)).toBe('Who are you?');
    expect(wasSent(member, since)).toBe(false);
  });

  test('keeps the debugger past the minute only if it has sent the header again', async () => {
    await inBackground(member.keyveil, (scope) => {
      const later = (scope.plainTimeout = scope.setTimeout);
      scope.minutes = [];
      scope.setTimeout = (run, ms) => (
        ms > 50_000 && ms <= 60_000 && scope.minutes.push(run),
        later(run, ms)
      );
    });
    onTestFinished(() =>
      inBackground(member.keyveil, (scope) => void (scope.setTimeout = scope.plainTimeout)),
    );
    for (const again of [true, false]) {
      const { page, login, decoy } = await sealedLogin(member, { page: scriptedLogin(SENDERS.basic) });
      const send = () => withHeader(page, login.action, `${USERNAME}:${decoy}`);
      await send();
      if (again) await send();
      await inBackground(member.keyveil, (scope) => scope.minutes.splice(0).forEach((run) => run()));
      if (!again) await untilDetached(member, page);
      expect(await send()).toContain(again ? 'Welcome' : 'Wrong password');
      if (!again) await expectNotice(page, 'fill_sealedAgain');
    }
  });

  test('is not served in a body, and the member is told at once', async () => {
    const site = await sealedLogin(member, {
      page: scriptedLogin(`${SENDERS.json}; self.again = async () => { ${SENDERS.json} }`),
    });
    await expectSignIn(site.login, site.page);
    await untilDetached(member, site.page);
    expect(await noticeFor(member, site.page)).toBeNull();
    await site.page.evaluate('again()');
    expect(await site.login.nextAttempt()).toMatchObject({ password: site.decoy });
    await expectNotice(site.page, 'fill_sealedAgain');
  });
});

test('a call with arguments by position signs in, but not with the decoy as its username', async () => {
  const site = await sealedLogin(member, {
    page: scriptedLogin(`await fetch(action, { method: 'POST',
      headers: { 'content-type': 'application/json' }, body: JSON.stringify({ method: 'auth.login', params: [username, password] }) })`),
    accepts: ({ params }) => params[1] === SEALED_PASSWORD,
  });
  const body = JSON.stringify({ method: 'auth.login', params: [site.decoy, ''] });
  await site.page.evaluate(
    (url, body) => fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body }),
    site.login.action,
    body,
  );
  await site.login.nextAttempt();
  expect(wasSent(member, site.since)).toBe(false);
  await expectNotice(site.page, 'fill_sealedMisplaced');
  await expectSignIn(site.login, site.page);
});

test.for([
  ['as text', '', 'socket.send(JSON.stringify({ username, password }))'],
  [
    'as it is typed',
    'oninput = ({ target }) => socket.send(new TextEncoder().encode(target.value))',
    "socket.send('click')",
  ],
])('a login over a WebSocket, sent %s, is named at the first try', async ([, setUp, send]) => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const script = `<script>const socket = new WebSocket('ws://127.0.0.1:${server.address().port}'); ${setUp}</script>`;
  const { page } = await sealedLogin(member, {
    scheme: 'http',
    page: (action) => scriptedLogin(send)(action) + script,
  });
  await press(page);
  await expectNotice(page, 'fill_sealedSocket');
});

test('the page says that the field holds a decoy, and a show-password twin of the same name signs in', async () => {
  const site = await sealedLogin(member);
  expect(await site.page.$eval('[role=alert]', ({ textContent }) => textContent)).toContain('decoy');
  await site.page.$eval('#password', (input) =>
    input.replaceWith(Object.assign(input.cloneNode(), { type: 'text' })),
  );
  await expectSignIn(site.login, site.page);
});
