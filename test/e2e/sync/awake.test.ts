// @also firefox
// The background is left wholly alone here: a message or an API call of the test's own would keep it awake.
import { setTimeout as pause } from 'node:timers/promises';
import { afterEach, describe, expect, test } from 'vitest';
import { isFirefox, launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { storedIds } from '../../harness/profile.ts';

let member;
afterEach(() => member?.close());

describe.runIf(process.env.KEYVEIL_FULL === '1')(
  'a background that is left alone',
  { timeout: 300_000 },
  () => {
    test.runIf(isFirefox)('hears of a change on the server after two idle minutes', async () => {
      member = await signedInMember(launch());
      await member.keyveil.closeMessenger();
      await pause(125_000);
      const id = await member.organization.createItem({ name: 'New' }, [member.collections.Open]);
      await expect.poll(() => storedIds(member.keyveil), { timeout: 15_000 }).toEqual([id]);
    });

    test('finishes a sync that takes 50 s while there is no hub', async () => {
      member = await signedInMember(launch());
      const { keyveil, sandbox } = member;
      sandbox.silenceHub();
      sandbox.dropHub();
      await member.sync();
      await keyveil.closeMessenger();
      const id = await member.organization.createItem({ name: 'New' }, [member.collections.Open]);
      sandbox.intercept(({ path }) => (path === '/api/sync' ? pause(50_000) : undefined));
      await keyveil.control.evaluate(() =>
        chrome.alarms.create('sync', { when: Date.now(), periodInMinutes: 5 }),
      );
      await pause(50_000);
      await expect.poll(() => storedIds(keyveil), { timeout: 15_000 }).toEqual([id]);
    });
  },
);
