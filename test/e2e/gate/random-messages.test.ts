import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { protocol } from '../../../src/background/broker/protocol.ts';
import { launch } from '../../harness/launch.ts';
import { startEmptyWorld } from '../../harness/world.ts';
import { randomMessages } from './random-messages.ts';
import { leaked, MARKERS, seedTeam } from './team.ts';

/** The popup may send the most, so it gets the most. */
const countFor = (kind) => (kind === 'popup' ? 500 : 100);
/** They would leave the lock state under test, or spend the test's time deriving keys. */
const CHANGES_STATE = /^account\.(?!state|active)|^item\.reprompt/;
const OWN_SECRET = 'a secret that the member may see';
let world, keyveil, team, senders, messages;

function sendAll(batch, extensionId) {
  return batch.reduce(async (earlier, message) => {
    const replies = await earlier;
    const reply = await chrome.runtime
      .sendMessage(extensionId ?? chrome.runtime.id, message)
      .catch(() => null);
    return [...replies, reply ?? null];
  }, []);
}

beforeAll(async () => {
  [world, keyveil] = await Promise.all([startEmptyWorld(), launch()]);
  // The most that a restricted member can hold.
  team = await seedTeam(world, 'EditHidden');
  const own = await team.member.createItem({ name: 'Own', password: OWN_SECRET });
  await (await keyveil.signIn(world.url, team.member)).close();

  const stranger = await keyveil.addExtension({
    'manifest.json': JSON.stringify({ manifest_version: 3, name: 'Stranger', version: '1' }),
  });
  const strangerPage = await keyveil.openBehind(`chrome-extension://${stranger}/manifest.json`);
  const tabId = await keyveil.tabId(await keyveil.visit(team.login.url));
  const fromPage = (page, to?) => (batch) => page.evaluate(sendAll, batch, to);
  senders = {
    'an extension page without messages': fromPage(keyveil.control),
    'another extension': fromPage(strangerPage, new URL(keyveil.root).host),
    page: (batch) =>
      keyveil.control.evaluate(
        `chrome.scripting.executeScript({ target: { tabId: ${tabId} }, func: ${sendAll}, args: [JSON.parse(${JSON.stringify(JSON.stringify(batch))})] }).then(([{ result }]) => result)`,
      ),
  };
  for (const kind of ['admin', 'welcome', 'selfcheck', 'popup'])
    senders[kind] = fromPage((await keyveil.open(`${kind}.html`)).page);

  const paths = [
    ...Object.keys(MARKERS),
    'fields.0',
    'fields.2',
    'fields.01',
    'card.number',
    'sshKey.privateKey',
  ];
  const known = {
    id: [...Object.values(team.ids), team.ids.portal, own, own],
    path: [
      ...paths,
      ...Array(5).fill('login.password'),
      'code',
      'notes',
      'login.username',
      'login.fido2Credentials',
      '__proto__.x',
    ],
    tabId: [tabId],
    organizationId: [team.organization.id],
    collectionIds: [[team.collection], []],
  };
  messages = randomMessages(known, CHANGES_STATE);
});
afterAll(() => Promise.all([keyveil?.close(), world?.close()]));

async function repliesFromAll(seed) {
  const all = [];
  for (const [kind, send] of Object.entries(senders)) {
    const batch = JSON.parse(
      JSON.stringify(await fc.sample(messages, { seed: seed++, numRuns: countFor(kind) })),
    );
    const replies = await send(batch);
    expect(replies).toHaveLength(countFor(kind));
    for (const [at, reply] of replies.entries()) {
      const what = `${kind} sent ${JSON.stringify(batch[at])}`;
      expect(leaked(JSON.stringify(reply)), what).toEqual([]);
      if (reply?.ok) expect(protocol[batch[at].type].from, what).toContain(kind);
    }
    all.push(...replies);
  }
  return JSON.stringify(all);
}

test('unlocked, no reply to any sender holds a restricted secret', async () => {
  const replies = await repliesFromAll(100);
  // The messages did reach the gate, and a leak would have shown.
  expect(replies).toContain('rule_passwordsHidden');
  expect(replies).toContain(OWN_SECRET);
});

test.each([
  ['locked', 'account.lock', 200],
  ['signed out', 'account.signOut', 300],
])('%s, no reply holds any secret', async (_, change, seed) => {
  await keyveil.send(change);
  const replies = await repliesFromAll(seed);
  expect(replies).toContain('account_locked');
  expect(replies).not.toContain(OWN_SECRET);
});
