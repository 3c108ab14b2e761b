import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../../src/platform/database.ts';
import { launch } from '../../harness/launch.ts';
import { dumpProfile, readProfile, restoreProfile } from './profiles.ts';

const fixtureOf = (version) =>
  JSON.parse(
    readFileSync(new URL(`../../fixtures/profiles/format-${version}.json`, import.meta.url), 'utf8'),
  );
let keyveil;

// The fixture's server is gone. No name resolves here, so nothing else can be taken for it.
beforeAll(async () => (keyveil = await launch({ args: ['--host-resolver-rules=MAP * ~NOTFOUND'] })));
afterAll(() => keyveil?.close());

test.each([...Array.from({ length: FORMAT_VERSION }, (_, at) => at + 1), '1-batches'])(
  'a profile of format %s opens whole',
  async (version) => {
    const { password, profile, expected } = fixtureOf(version);
    await restoreProfile(keyveil, profile);
    await keyveil.send('account.unlock', { password });
    expect(await readProfile(keyveil)).toEqual(expected);
  },
);

test('data from a newer version is refused, and left as it is', async () => {
  const { password, profile } = fixtureOf(FORMAT_VERSION);
  const newer = { ...profile, version: FORMAT_VERSION + 1 };
  await restoreProfile(keyveil, newer);
  const popup = await keyveil.popup();
  await popup.waitForText('stored by a newer Keyveil');
  expect((await popup.sendRaw('account.unlock', { password })).problem.key).toBe('common_newerData');
  await popup.sendRaw('account.signOut');
  expect(await dumpProfile(keyveil)).toEqual(newer);
});
