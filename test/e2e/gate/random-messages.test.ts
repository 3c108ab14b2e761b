// @module-tag slow
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PORTAL_LOGIN } from '../../harness/items.ts';
import { launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import {
  messagesFor,
  OWN_SECRET,
  repliesFromAll,
  RESTRICTED_EDITOR,
} from '../../unit/background/random-messages.ts';

let member, senders, messages;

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
  member = await signedInMember(launch(), RESTRICTED_EDITOR);
  const { keyveil, sites } = member;
  const stranger = await keyveil.addExtension({
    'manifest.json': JSON.stringify({ manifest_version: 3, name: 'Stranger', version: '1' }),
  });
  const strangerPage = await keyveil.openBehind(`chrome-extension://${stranger}/manifest.json`);
  const tabId = await keyveil.tabId(await keyveil.visit(addLogin(sites, PORTAL_LOGIN).url));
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
  messages = await messagesFor(member, tabId);
});
afterAll(() => member?.close());

// Here the browser says who the sender is, and a fill reaches a real page.
test('unlocked, no reply to any sender holds a restricted secret', async () => {
  const replies = await repliesFromAll(senders, messages, 100);
  // The messages did reach the gate, and a leak would have shown.
  expect(replies).toContain('rule_passwordsHidden');
  expect(replies).toContain(OWN_SECRET);
});
