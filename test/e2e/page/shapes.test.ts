// @also firefox
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { totp } from '../../sandbox/client.ts';
import { html } from '../../sandbox/sites/index.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import {
  changePassword,
  CODE_SHAPES,
  customFields,
  passwordOnly,
  SHAPES,
} from '../../sandbox/sites/shapes.ts';

const HOST = 'shapes.example';
const LOGIN = { username: 'ada@example.com', password: 'Marker-7f3a-shapes' };
const SEED = 'JBSWY3DPEHPK3PXP';
const fields = [
  { name: 'Company', value: 'Acme' },
  { name: 'password', value: 'not the password' },
  { name: 'Shown as', type: 3, linkedId: 100 },
  { name: 'region', value: 'Europe' },
  { name: 'terms', value: 'true', type: 2 },
  { name: 'pin', value: '90417263', type: 1 },
];

let member, keyveil, ids;
let pages = 0;

beforeAll(async () => {
  const item = { ...LOGIN, uris: [HOST] };
  member = await signedInMember(launch({ kiosk: true, policy: { managed: { submitAfterFill: true } } }), {
    items: { plain: item, code: { ...item, totp: SEED }, custom: { ...item, fields } },
  });
  ({ keyveil, ids } = member);
});
afterAll(() => member?.close());

/** Fills and submits a page with one click. Gives the fields that reached the site with a value. */
async function signIn(shape, id = ids.plain, { hidden = false } = {}) {
  const login = addLogin(member.sites, { host: HOST, path: `/${++pages}`, ...LOGIN });
  member.sites.route(HOST, `/${pages}`, html(await shape(login.action, member.sites)));
  const page = await keyveil.load(login.url);
  const tabId = await keyveil.tabId(page);
  const front = hidden && (await keyveil.visit('about:blank'));
  await keyveil.send('fill.item', { id, tabId });
  const attempt = await login.nextAttempt();
  if (front) await front.close();
  return Object.fromEntries(Object.entries(attempt.fields).filter(([, value]) => value));
}

test.each(Object.keys(SHAPES))('the site accepts the login: %s', async (name) => {
  expect(await signIn(SHAPES[name])).toEqual(LOGIN);
});

test('a tab in the background is filled', async () => {
  expect(await signIn(SHAPES['a form that fades in'], ids.plain, { hidden: true })).toEqual(LOGIN);
});

test('a password-only page', async () => {
  expect(await signIn(passwordOnly)).toEqual({ password: LOGIN.password });
});

test('a change-password form gets the current password only', async () => {
  expect(await signIn(changePassword)).toEqual({ password: LOGIN.password });
});

test.each(Object.keys(CODE_SHAPES))('a one-time code: %s', async (name) => {
  const before = totp(SEED);
  const sent = Object.values(await signIn(CODE_SHAPES[name], ids.code)).join('');
  expect([before, totp(SEED)]).toContain(sent);
});

test('custom and linked fields are filled, and one named "password" does not displace the real one', async () => {
  expect(await signIn(customFields, ids.custom)).toEqual({
    ...LOGIN,
    firm: 'Acme',
    alias: LOGIN.username,
    region: 'eu',
    terms: 'on',
    pin: '90417263',
  });
});
