// @also live
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { liveUrl } from '../../harness/servers.ts';
import { withSlowSync } from '../../harness/slow-sync.ts';

// The page is looked at after the gate, so this refusal means that the gate let the fill through.
const PASSED = 'fill_noMatch';
let member, proxy, fill;

beforeEach(async () => {
  const portal = { password: 'hidden', uris: ['https://portal.example'] };
  member = await signedInMember(startBackground(), { items: { portal } });
  proxy = await withSlowSync(member);
  const tabId = await member.keyveil.openTab('https://elsewhere.example/');
  fill = () => member.outcome('fill.item', { id: member.ids.portal, tabId });
  member.keyveil.shiftClock(2 * 60_000);
});
afterEach(() => Promise.all([member?.close(), proxy?.close()]));

test('revokedOffline: a slow sync does not hold up the fill of an item that is unchanged', async () => {
  expect(await fill()).toBe(PASSED);
});

test('revokedOffline: a slow sync does not let a withdrawn item fill', async () => {
  await member.setGrant('Restricted', null);
  expect(await fill()).toBe('gate_changedOnServer');
});

test('revokedOffline: a slow sync does not let a revoked member fill', async () => {
  await member.organization.revoke(member.memberId);
  expect(await fill()).toBe('gate_changedOnServer');
});

test.skipIf(liveUrl)(
  'revokedOffline: a server that answers nothing leaves the stored rights in force',
  async () => {
    onTestFinished(member.sandbox.intercept(() => 'handled'));
    expect(await fill()).toBe(PASSED);
  },
);
