import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { SENDERS, startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { LOGIN_FORM, masked, nextPage, text } from '../save/forms.ts';

const SITE = 'https://site.example';
const [HIDDEN, OWN, TYPED] = ['hidden-4Kq8', 'own-7Yt2', 'typed-9Mz5'];
let member, keyveil;
/** What each tab shows, and the notices that it was told to show. */
const tabs = new Map<number, { page: object; notices: string[] }>();

beforeAll(async () => {
  const login = (username, password) => ({ username, password, uris: [SITE] });
  member = await signedInMember(startBackground(), {
    collections: { Restricted: 'EditHidden', Open: 'Edit', Shown: 'View' },
    items: {
      hidden: login('team', HIDDEN),
      own: { ...login('ada', OWN), in: 'Open' },
      shown: { ...login('guest', OWN), in: 'Shown' },
      guarded: { ...login('boss', OWN), in: 'Open', reprompt: true },
    },
  });
  ({ keyveil } = member);
  keyveil.browser.answerInTab = (tabId, { ask, input }) => {
    if (ask === 'showOffer') tabs.get(tabId).notices.push(input[0]);
    return ask === 'look' ? tabs.get(tabId).page : undefined;
  };
  await until('the key for offers', async () => (await keyveil.stored('records')).offers);
});
beforeEach(() => void keyveil.browser.session.delete('signedIn:offers'));
afterAll(() => member?.close());

const held = () => keyveil.browser.session.get('signedIn:offers') ?? [];
const offers = () => keyveil.send('save.offers');
const settled = () => until('the answer of the site', () => held().every(({ made }) => made));

/** The member sends a login in a new tab, which then shows `page`. */
async function submit(
  username,
  password,
  { url = SITE, page = nextPage(), sender = {}, incognito = false, before = undefined } = {},
) {
  const id = await keyveil.openTab(url);
  tabs.set(id, { page, notices: [] });
  before?.(id);
  const from = keyveil.from({
    ...SENDERS.page,
    url,
    origin: new URL(url).origin,
    tab: { id, incognito },
    ...sender,
  });
  const send = (by, wording) =>
    from.send('save.submitted', {
      by,
      wording,
      loadedAt: 1,
      boxes: [text('Username', username), masked('Password', password)],
    });
  await send('submit', 'Sign in');
  return { id, send, ...tabs.get(id) };
}

test('a new login, a changed password and one that the member may not change', async () => {
  await Promise.all(['new', 'Ada', 'guest'].map((username) => submit(username, TYPED)));
  await settled();
  const listed = await offers();
  expect(
    Object.fromEntries(listed.map(({ username, updates }) => [username, updates.map(({ name }) => name)])),
  ).toEqual({
    new: [],
    Ada: ['own'],
    guest: [],
  });
  expect(JSON.stringify(listed)).not.toContain(TYPED);
  expect(await keyveil.send('save.password', { id: listed[0].id })).toBe(TYPED);
});

test('a login that the vault has is not offered', async () => {
  await submit('ada', OWN);
  expect(held()).toEqual([]);
});

test('searchOracle: a right and a wrong guess at a restricted password are treated alike', async () => {
  for (const guess of [HIDDEN, TYPED]) {
    await submit('team', guess);
    expect(held()).toEqual([]);
  }
  // An item without a username is a candidate for any login on its site.
  await member.addItem({ name: 'Nameless', password: HIDDEN, uris: [SITE] });
  await Promise.all([submit('one', HIDDEN), submit('other', TYPED)]);
  expect(held()).toHaveLength(2);
});

test('a password behind a re-prompt is not compared', async () => {
  await submit('boss', OWN);
  expect(held()).toHaveLength(1);
});

test('nothing is taken from a tab that had a restricted fill, a sandboxed page or the web vault', async () => {
  const before = (id) => keyveil.browser.session.set(`kept:restrictedSites:${id}`, ['site.example']);
  for (const where of [{ before }, { sender: { origin: 'null' } }, { url: member.url }]) {
    await submit('new', TYPED, where);
    expect(held()).toEqual([]);
  }
});

test('a refused login is never offered', async () => {
  const { notices } = await submit('ada', TYPED, { page: nextPage({ boxes: LOGIN_FORM }) });
  const [{ id }] = held();
  expect(await member.outcome('save.password', { id })).toBe('save_gone');
  await settled();
  expect([await offers(), notices]).toEqual([[], []]);
});

test('leaving a form that was not accepted ends its login', async () => {
  const page = nextPage({ loadedAt: 1, boxes: LOGIN_FORM });
  await (await submit('ada', TYPED, { page })).send('link', 'Forgot your password?');
  expect(held()).toEqual([]);
  const { id: tabId } = await submit('ada', TYPED, { page });
  keyveil.emit('webNavigation.onCommitted', { tabId, frameId: 0, url: SITE, transitionType: 'typed' });
  await until('the login to be dropped', () => held().length === 0, 5000);
});

test('an offer is taken back when the form returns from behind its spinner', async () => {
  const spinning = () => submit('ada', TYPED, { page: nextPage({ loadedAt: 1 }) });
  const sent = await Promise.all([spinning(), spinning(), spinning()]);
  await settled();
  const answers = [{ boxes: LOGIN_FORM }, { loadedAt: 2, boxes: LOGIN_FORM }, { loadedAt: 2, status: 401 }];
  sent.forEach(({ page }, at) => Object.assign(page, answers[at]));
  await until('the offer to be dropped', () => held().length === 0, 5000);
});

test('an offer waits through a lock and a stopped worker, encrypted, and is judged at the unlock', async () => {
  await submit('before', TYPED);
  await member.lock();
  const sent = await Promise.all([submit('during', TYPED), submit('team', HIDDEN), submit('ada', OWN)]);
  await keyveil.stopWorker();
  expect(await member.outcome('save.offers')).toBe('account_locked');
  await until('the notices', () => sent.every(({ notices }) => notices.length > 0));
  expect(sent.map(({ notices }) => notices)).toEqual(Array(3).fill(['save_notice_locked']));
  expect(await member.outcome('save.password', { id: held()[0].id })).toBe('account_locked');
  const memory = held().map((offer) => JSON.stringify(offer) + atob(offer.sealed));
  expect(memory.join()).not.toMatch(new RegExp([TYPED, HIDDEN, OWN].join('|')));
  await member.unlock();
  expect((await offers()).map(({ username }) => username)).toEqual(['during', 'before']);
});

test('"Never for this site" holds while locked too, names no host on disk, and can be undone', async () => {
  const url = 'https://never.example';
  await submit('new', TYPED, { url });
  await settled();
  await keyveil.send('save.never', { id: held()[0].id });
  expect(JSON.stringify(await keyveil.stored('records'))).not.toContain('never.example');
  await member.lock();
  await submit('new', TYPED, { url });
  expect(held()).toEqual([]);
  await member.unlock();
  expect(await keyveil.send('save.neverHosts')).toEqual(['never.example']);
  await keyveil.send('save.offerAgain', { host: 'never.example' });
  await submit('new', TYPED, { url });
  expect(held()).toHaveLength(1);
});

test('a private window leaves nothing on disk, and its offer ends with it', async () => {
  const { id: tabId } = await submit('new', TYPED, { url: 'https://private.example', incognito: true });
  await settled();
  expect(await member.outcome('save.never', { id: held()[0].id })).toBe('save_neverPrivate');
  expect(await keyveil.send('save.neverHosts')).toEqual([]);
  keyveil.emit('tabs.onRemoved', tabId);
  await until('the offer to be dropped', () => held().length === 0, 5000);
});

test.each([false, true])(
  'a generated password enters the history unless its window is private: %s',
  async (incognito) => {
    const id = await keyveil.openTab(SITE);
    keyveil.browser.tabs.get(id).incognito = incognito;
    tabs.set(id, { page: nextPage({ awaitsPassword: true }), notices: [] });
    const page = keyveil.from({ ...SENDERS.page, tab: { id, incognito } });
    expect(await page.send('save.boxFocused', { boxes: LOGIN_FORM, at: 0 })).toBeNull();
    await page.send('save.boxFocused', { boxes: [masked('New password')], at: 0 });
    const password = `generated-${incognito}`;
    const kept = async () => (await keyveil.send('edit.generated')).some((entry) => entry.text === password);
    await member.outcome('save.putGenerated', { tabId: id, origin: 'https://other.example', password });
    expect(await kept()).toBe(false);
    await member.outcome('save.putGenerated', { tabId: id, origin: SITE, password });
    expect(await kept()).toBe(!incognito);
  },
);

test('with the offer turned off, no script is registered and no report is taken', async () => {
  expect([...keyveil.browser.scripts.keys()]).toContain('listener');
  await submit('new', TYPED);
  await keyveil.send('settings.set', { offerToSave: false });
  expect([...keyveil.browser.scripts.keys()]).not.toContain('listener');
  await submit('new', TYPED);
  expect(held()).toEqual([]);
  await keyveil.send('settings.set', { offerToSave: true });
});
