// @also firefox live
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { html } from '../../sandbox/sites/index.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import { addSteppedLogin } from '../../sandbox/sites/steps.ts';
import { openPopup, valueOf } from './popup.ts';

const [OLD, TYPED] = ['old-marker-3Fv', 'typed-marker-8Wc'];
const NO_PERSONAL_ITEMS = 5;
let member, keyveil;

beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { collections: { Team: 'Edit', Restricted: 'ViewHidden' } });
  ({ keyveil } = member);
});
afterAll(() => member?.close());

const stored = async (name: string) => (await member.account.items()).find((item) => item.name === name);
const held = () =>
  keyveil.control.evaluate(
    async () => (await chrome.storage.session.get('signedIn:offers'))['signedIn:offers'] ?? [],
  );

async function send(site, values: Record<string, string>) {
  for (const [id, value] of Object.entries(values)) await site.type(`#${id}`, value);
  await Promise.all([site.waitForNavigation(), site.click('#submit')]);
}

test('a login in steps is saved with the defaults shown, in the collection chosen', async () => {
  const site = await keyveil.load(
    addSteppedLogin(member.sites, 'steps.example', ['username', 'password']).url,
  );
  await send(site, { username: 'ada@example.com' });
  await send(site, { password: TYPED });
  await site.waitForSelector('keyveil-offer');
  expect(await stored('steps.example')).toBeUndefined();

  const popup = await openPopup(member);
  expect(await valueOf(popup, 'Username')).toBe('ada@example.com');
  await popup.type('Save in', 'Team');
  await popup.click('Save login');
  await popup.waitForText('Saved.');
  expect(await stored('steps.example')).toMatchObject({
    collectionIds: [member.collections.Team],
    login: {
      username: 'ada@example.com',
      password: TYPED,
      uris: [{ uri: member.sites.url('steps.example', '') }],
    },
  });
  await popup.waitUntilGone('button', 'Save login');
});

test('a single page that scrambles the password: a refused one is dropped, and the one typed is offered', async () => {
  const page = (action: string) => `<main>
    <input id="username" placeholder="Username"><input id="password" type="password"><p role="alert"></p>
    <div id="submit" role="button">Log in</div></main><script>
    submit.onclick = async () => {
      const body = new URLSearchParams({ password: (password.value = btoa(password.value)) });
      const { ok } = await fetch('${action}', { method: 'POST', body });
      password.value = '';
      document.querySelector(ok ? 'main' : 'p').textContent = ok ? 'Welcome' : 'Incorrect password';
    };</script>`;
  const reply = ({ accepted }) => ({ status: accepted ? 200 : 401 });
  const login = addLogin(member.sites, { host: 'app.example', password: btoa(TYPED), page, reply });
  await member.addItem({ name: 'App', username: 'ada', password: OLD, uris: [login.url] });
  const site = await keyveil.load(login.url);
  await site.type('#username', 'ada');
  await site.type('#password', 'a slip');
  await site.click('#submit');
  await until('the login to be held', async () => (await held()).length);
  await until('it to be dropped', async () => (await held()).length === 0);

  await site.type('#password', TYPED);
  await site.click('#submit');
  const popup = await openPopup(member);
  await popup.click('Update password');
  await popup.waitForText('Saved.');
  expect(await stored('App')).toMatchObject({
    login: { password: TYPED },
    passwordHistory: [{ password: OLD }],
  });
});

test('a generated password goes into the new boxes of a change, and is then offered', async () => {
  const page = (action: string) => `<form method="post" action="${action}">
    <label>Old password <input id="old" name="old" type="password"></label>
    <label>New password <input id="password" name="password" type="password" maxlength="16"></label>
    <label>Confirm <input name="again" type="password"></label><button id="submit">Change</button></form>`;
  const change = addLogin(member.sites, { host: 'change.example', page, accepts: () => true });
  await member.addItem({ name: 'Change', username: 'ada', password: OLD, uris: [change.url] });
  const site = await keyveil.load(change.url);
  await site.type('#old', OLD);
  await site.click('#password');
  await site.waitForSelector('keyveil-offer');
  const popup = await openPopup(member);
  await popup.click('Use this password');
  await popup.waitForText('Filled.');
  await site.bringToFront();
  await send(site, {});
  const { password, fields } = await change.nextAttempt();
  expect([password.length, fields.old, fields.again]).toEqual([16, OLD, password]);
  await popup.click('Update password');
  await popup.waitForText('Saved.');
  expect((await stored('Change')).login.password).toBe(password);
});

test('captureMasked: a password that the site put there is not offered, also when the member adds to it', async () => {
  const form = loginForm('/done').replace('type="password"', `type="password" value="${OLD}"`);
  member.sites.route('prefilled.example', '/done', html('Welcome'));
  const url = member.sites.route('prefilled.example', '/', html(form));
  const heard = await keyveil.control.evaluateHandle(() => {
    const messages: string[] = [];
    const hear = (message) => void messages.push(JSON.stringify(message));
    chrome.runtime.onMessage.addListener(hear);
    return { messages, stop: () => chrome.runtime.onMessage.removeListener(hear) };
  });
  onTestFinished(() => heard.evaluate(({ stop }) => stop()));
  await send(await keyveil.load(url), { username: 'added', password: 'x' });
  const site = await keyveil.load(url);
  await site.$eval('#password', (input) => input.select());
  await site.keyboard.type(TYPED);
  // The offer for this later login shows that the first has had its turn.
  const taken = await held();
  await send(site, { username: 'replaced' });
  const offers = await until(
    'an offer',
    async () => (await keyveil.send('save.offers')).at(0) && keyveil.send('save.offers'),
  );
  expect([taken, offers.map(({ username }) => username)]).toEqual([[], ['replaced']]);
  const messages = await heard.evaluate((each) => each.messages.join());
  expect(messages).toContain(TYPED);
  expect(messages).not.toContain(OLD);
  await keyveil.send('save.dismiss', { id: offers[0].id });
});

test('a login typed while locked is saved after the unlock, in a collection where policy allows no personal item', async () => {
  const { organization } = member;
  await organization.setPolicy(NO_PERSONAL_ITEMS);
  onTestFinished(() => organization.setPolicy(NO_PERSONAL_ITEMS, null, false).then(member.sync));
  await member.sync();
  await member.lock();
  const site = await keyveil.load(addLogin(member.sites, { host: 'locked.example', password: TYPED }).url);
  await send(site, { username: 'ada', password: TYPED });
  await site.waitForSelector('keyveil-offer');
  await member.unlock();
  const popup = await openPopup(member);
  await popup.waitForText('does not allow new personal items');
  await popup.click('Save login');
  await popup.waitForText('Saved.');
  expect((await stored('locked.example')).collectionIds).toEqual([member.collections.Team]);
});
