// @also live
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { startServers } from '../../harness/servers.ts';
import { adminWithWork, DRAFT, PLACING, untilEnded } from './written.ts';

let servers;
beforeAll(async () => (servers = await startServers()));
afterAll(() => servers?.close());

const CHANGES = {
  password: (account) => account.changePassword('another password'),
  'key derivation': (account) => account.changeKdf({ type: 0, iterations: 100_001 }),
  'e-mail address': (account) => account.changeEmail(`new-${account.email}`),
  key: (account) => account.rotateKey({ password: 'another password' }),
};

const save = (keyveil) =>
  Promise.all([
    keyveil.sendRaw('edit.create', {
      id: DRAFT.target.id,
      type: 1,
      changes: { values: { name: 'Half done' } },
      placing: PLACING,
    }),
    keyveil.sendRaw('edit.saveFolder', { id: null, name: 'New folder' }),
  ]).then((answers) => answers.map(({ ok }) => ok));

/** Saves again, and reads everything on the server with the sandbox's own cryptography and the present key. */
async function expectAllReadable({ keyveil, account }) {
  expect(await save(keyveil)).toEqual([true, true]);
  expect((await account.items()).map(({ name }) => name).toSorted()).toEqual(['Half done', 'Mine']);
  expect(await account.folders()).toMatchObject([{ name: 'New folder' }]);
  expect((await keyveil.send('vault.overview')).counts).toMatchObject({ all: 2, broken: 0 });
}

describe.each(Object.keys(CHANGES))('a changed %s loses nothing and leaves no unreadable item', (what) => {
  test('while unlocked', async () => {
    const world = await adminWithWork(servers.url);
    const { keyveil, account } = world;
    const { email } = account;
    await CHANGES[what](account);
    expect(await save(keyveil)).toEqual([false, false]);
    expect(await untilEnded(keyveil)).toBe('account_sessionEnded');
    expect(await keyveil.send('account.signInDraft')).toMatchObject({ server: servers.url, email });

    await signIn(keyveil, account);
    await world.expectWork();
    expect((await keyveil.send('edit.open', DRAFT.target)).draft).toEqual(DRAFT.draft);
    await expectAllReadable(world);
  });

  test('while locked, and then unlocked with the old password', async () => {
    const world = await adminWithWork(servers.url);
    const { keyveil, account } = world;
    const { password } = account;
    await keyveil.restartBrowser();
    await CHANGES[what](account);
    await keyveil.send('account.unlock', { password });
    expect(await save(keyveil)).toEqual([false, false]);
    expect(await untilEnded(keyveil)).toBe('account_sessionEnded');

    await signIn(keyveil, account);
    await world.expectWork();
    await expectAllReadable(world);
  });
});

test.each(['password', 'key'])('after a changed %s, the old password is not needed', async (what) => {
  const world = await adminWithWork(servers.url);
  const { keyveil, account } = world;
  await keyveil.restartBrowser();
  await CHANGES[what](account);
  const { problem } = await keyveil.sendRaw('account.unlock', { password: account.password });
  expect(problem.key).toBe('account_wrongPassword');
  await keyveil.send('account.signOut', { keepWork: true });

  await signIn(keyveil, account);
  await world.expectWork();
  await expectAllReadable(world);
});
