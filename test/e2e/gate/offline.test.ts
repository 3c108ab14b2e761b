// @also firefox
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { shiftClock } from '../../harness/background.ts';
import { MARKED_ITEMS } from '../../harness/items.ts';
import { signedInMember } from '../../harness/member.ts';
import { fillPortal } from '../../harness/portal.ts';
import { goOffline } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
let member, keyveil;

beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: { portal: MARKED_ITEMS.portal } });
  keyveil = member.keyveil;
  await keyveil.send('settings.set', { lockAfterMinutes: null });
});
beforeEach(async () => {
  await shiftClock(keyveil, 0);
  await member.sync();
});
afterAll(() => member?.close());

test('revokedOffline: offline, a restricted item fills up to the limit, and the clock cannot undo it', async () => {
  onTestFinished(goOffline(member.sandbox));
  await shiftClock(keyveil, 6 * DAY);
  expect(await fillPortal(member)).toEqual({ accepted: true });
  await shiftClock(keyveil, 8 * DAY);
  expect(await fillPortal(member)).toEqual({ refusal: 'gate_offlineTooLong', value: '' });
  await shiftClock(keyveil, 0);
  expect(await fillPortal(member)).toEqual({ refusal: 'gate_clockSetBack', value: '' });
});

test('revokedOffline: a server that hangs does not hold up a fill', async () => {
  const answered = Promise.withResolvers();
  onTestFinished(() => answered.resolve());
  onTestFinished(
    member.sandbox.intercept(({ path }) =>
      /\/(sync|revision-date)$/.test(path) ? answered.promise : undefined,
    ),
  );
  await shiftClock(keyveil, 2 * MINUTE);
  expect(await fillPortal(member)).toEqual({ accepted: true });
  expect((await keyveil.send('vault.syncStatus')).progress).not.toBeNull();
});
