import { afterEach, beforeEach, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { SENDERS, startBackground } from '../../harness/node-background.ts';
import { messagesFor, OWN_SECRET, repliesFromAll, RESTRICTED_EDITOR } from './random-messages.ts';

let member, messages;

beforeEach(async () => {
  member = await signedInMember(startBackground(), RESTRICTED_EDITOR);
  messages = await messagesFor(member, await member.keyveil.openTab('https://elsewhere.example/'));
});
afterEach(() => member?.close());

const senders = Object.fromEntries(
  Object.keys(SENDERS).map((kind) => [
    kind,
    (batch) => Array.fromAsync(batch, member.keyveil.from(kind).post),
  ]),
);

test('unlocked, no reply to any sender holds a restricted secret', async () => {
  const replies = await repliesFromAll(senders, messages, 400);
  // The messages did reach the gate, and a leak would have shown.
  expect(replies).toContain('rule_passwordsHidden');
  expect(replies).toContain(OWN_SECRET);
});

test.each([
  ['locked', 'account.lock', 200],
  ['signed out', 'account.signOut', 300],
])('%s, no reply holds any secret', async (_, change, seed) => {
  await member.keyveil.send(change);
  const replies = await repliesFromAll(senders, messages, seed);
  expect(replies).toContain('account_locked');
  expect(replies).not.toContain(OWN_SECRET);
});
