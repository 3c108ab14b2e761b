import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';

let member, keyveil;

beforeEach(async () => {
  const open = { password: 'in sight', in: 'Open', uris: ['https://site.example'] };
  member = await signedInMember(startBackground(), { items: { open } });
  keyveil = member.keyveil;
});
afterEach(() => member?.close());

test('a clipboard that refuses to be cleared is tried again', async () => {
  await keyveil.send('item.copy', { id: member.ids.open, path: 'login.password' });
  let [text, refusals] = [keyveil.browser.clipboard, 0];
  Object.defineProperty(keyveil.browser, 'clipboard', {
    get: () => text,
    set(next) {
      if (refusals++ === 0) throw new Error('Another program holds the clipboard');
      text = next;
    },
  });
  keyveil.ring('clipboard');
  await until('the second try to be set', () => refusals === 1 && keyveil.browser.alarms.has('clipboard'));
  expect(text).toBe('in sight');
  await keyveil.stopWorker();
  keyveil.ring('clipboard');
  await expect.poll(() => text).toBe('');
});

test('events that a proxy turns down are told of, do not slow each use, and are all sent later', async () => {
  const uses = 230;
  const mend = member.sandbox.intercept(({ path }) =>
    path === '/events/collect' ? { status: 404, body: '<h1>Not Found</h1>' } : undefined,
  );
  const view = () => keyveil.send('item.view', { id: member.ids.open });
  await view();
  await until('the refusal', () => keyveil.send('activity.unsent'));
  const oneEvent = (await keyveil.stored('records')).events.data.byteLength;
  for (let use = 1; use < uses; use++) await view();

  await expect.poll(() => keyveil.send('activity.unsent')).toMatchObject({ count: uses });
  expect((await keyveil.stored('records')).events.data.byteLength).toBeLessThan(100 * oneEvent);
  expect(member.sandbox.requests.filter(({ path }) => path === '/events/collect')).toHaveLength(1);

  mend();
  await member.sync();
  await until('the notice to go', async () => !(await keyveil.send('activity.unsent')));
  const sent = member.sandbox.requests.filter(({ path }) => path === '/events/collect').slice(1);
  expect(new Set(sent.flatMap(({ body }) => body.map(({ type }) => type)))).toEqual(new Set([1107]));
  expect(sent.flatMap(({ body }) => body)).toHaveLength(uses);
});

test("a frame that no item matches costs no list of the tab's frames", async () => {
  const tabId = await keyveil.openTab('https://site.example/');
  await keyveil.send('fill.matches', { tabId });
  const listings = vi.spyOn(keyveil.browser.tabs, 'has');
  const loaded = (frameId, url) => keyveil.emit('webNavigation.onDOMContentLoaded', { tabId, frameId, url });
  for (let frameId = 1; frameId <= 50; frameId++) loaded(frameId, 'https://adverts.example/');
  loaded(51, 'https://site.example/');
  await until('the matching frame to be looked up', () => listings.mock.calls.length > 0);
  await member.sync();
  expect(listings.mock.calls.length).toBeLessThan(5);
});
