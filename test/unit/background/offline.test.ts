import { afterEach, beforeEach, expect, test } from 'vitest';
import { MARKED_ITEMS } from '../../harness/items.ts';
import { signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { goOffline } from '../../harness/servers.ts';

const DAY = 86_400_000;
let member, keyveil;

beforeEach(async () => {
  const items = { ...MARKED_ITEMS, open: { password: 'in sight', in: 'Open' } };
  member = await signedInMember(startBackground(), { items });
  keyveil = member.keyveil;
  await keyveil.send('settings.set', { lockAfterMinutes: null });
});
afterEach(() => member?.close());

test('revokedOffline: only a restricted item has a limit, which outlives the worker and a clock set back', async () => {
  // The page is looked at after the gate, so this refusal means that the gate let the fill through.
  const PASSED = 'fill_noMatch';
  const tabId = await keyveil.openTab('https://elsewhere.example/');
  const goOnline = goOffline(member.sandbox);
  async function fillsOnDay(day: number) {
    await keyveil.stopWorker();
    keyveil.shiftClock(day * DAY);
    const { portal, open } = member.ids;
    return Promise.all([portal, open].map((id) => member.outcome('fill.item', { id, tabId })));
  }
  expect(await fillsOnDay(6)).toEqual([PASSED, PASSED]);
  expect(await fillsOnDay(8)).toEqual(['gate_offlineTooLong', PASSED]);
  expect(await fillsOnDay(0)).toEqual(['gate_clockSetBack', PASSED]);
  goOnline();
  await member.sync();
  expect(await fillsOnDay(0)).toEqual([PASSED, PASSED]);
});

test('events wait while offline, and are sent once', async () => {
  const viewed = async () =>
    (await member.organization.events()).filter(({ type }) => type === 1107).map(({ cipherId }) => cipherId);
  const { portal, card } = member.ids;
  const goOnline = goOffline(member.sandbox);
  await keyveil.send('item.view', { id: portal });
  await expect(member.sync()).rejects.toThrow('server_unreachable');
  await keyveil.stopWorker();
  goOnline();
  await member.sync();
  await until('the first event', async () => (await viewed()).length > 0);
  await keyveil.send('item.view', { id: card });
  await until('the second event', async () => (await viewed()).includes(card));
  expect(await viewed()).toEqual([card, portal]);
});
