// @also live
import { randomBytes } from 'node:crypto';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { signedInMember, signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { inEnglish, statusOf } from './accounts.ts';

const PIN = '482916';
const NO_PIN_POLICY = 14;
const prfOutput = () => randomBytes(32).toString('base64url');
let member, keyveil;

beforeEach(async () => {
  member = await signedInMember(startBackground(), { collections: {} });
  ({ keyveil } = member);
});
afterEach(() => member?.close());

const tryPin = (pin: string) => member.outcome('account.unlockWithPin', { pin });
const tryPrf = (secret: string) => member.outcome('account.unlockWithPrf', { secret });

async function setUpPrf(): Promise<string> {
  const { salt } = await keyveil.send('account.beginPrfSetUp', { password: member.account.password });
  const secret = prfOutput();
  await keyveil.send('account.finishPrfSetUp', { credential: { id: 'AQID', transports: [], salt }, secret });
  return secret;
}

test('a PIN unlocks, but after a restart only once the master password has', async () => {
  expect(await member.outcome('account.setPin', { pin: '123' })).toBe('unlock_pinTooShort');
  await keyveil.send('account.setPin', { pin: PIN });
  await member.lock();
  await keyveil.stopWorker();
  expect([await tryPin(PIN), await statusOf(keyveil)]).toEqual(['allowed', 'unlocked']);

  await keyveil.restartBrowser();
  expect(await keyveil.send('account.state')).not.toHaveProperty('pin');
  expect(await tryPin(PIN)).toBe('unlock_noPin');
  // A guess could be tested only against the salt and the wrapping, and the disk shows neither.
  expect(Object.keys((await keyveil.stored('records')).pin)).toEqual(['iv', 'data']);
  await member.unlock();
  await member.lock();
  expect(await tryPin(PIN)).toBe('allowed');
});

test('the fifth wrong PIN removes it for good, also when the guesses come at once', async () => {
  await keyveil.send('account.setPin', { pin: PIN });
  await member.lock();
  expect(await tryPin('')).toBe('unlock_pinMissing');
  const { problem } = await keyveil.sendRaw('account.unlockWithPin', { pin: '0000' });
  expect(inEnglish(problem)).toContain('4 tries are left');
  await keyveil.stopWorker();
  expect(await Promise.all(['1111', '2222', '3333', '4444', PIN].map(tryPin))).toEqual([
    ...Array(3).fill('unlock_wrongPin'),
    'unlock_pinRemoved',
    'unlock_noPin',
  ]);
  await member.unlock();
  await member.lock();
  expect(await tryPin(PIN)).toBe('unlock_noPin');
});

test("the organisation's policy removes a PIN, and refuses a new one", async () => {
  await keyveil.send('account.setPin', { pin: PIN });
  await member.organization.setPolicy(NO_PIN_POLICY);
  await member.sync();
  expect(await keyveil.send('account.quickUnlock')).toEqual({ pin: false, pinForbidden: true, prf: false });
  expect(await member.outcome('account.setPin', { pin: PIN })).toBe('unlock_pinForbidden');
  await member.lock();
  expect(await tryPin(PIN)).toBe('unlock_noPin');
});

test('a PRF output unlocks after a restart, and no other does', async () => {
  const secret = await setUpPrf();
  await keyveil.restartBrowser();
  expect(await keyveil.send('account.state')).toMatchObject({ status: 'locked', prf: { id: 'AQID' } });
  expect(JSON.stringify(await keyveil.stored('records'))).not.toContain(secret);
  expect(await tryPrf(prfOutput())).toBe('unlock_prfWrong');
  expect(await member.outcome('account.removePrfUnlock')).toBe('account_locked');
  expect(await tryPrf(secret)).toBe('allowed');

  await keyveil.send('account.removePrfUnlock');
  await member.lock();
  expect(await tryPrf(secret)).toBe('unlock_prfWrong');
});

test('setting up PRF takes the master password', async () => {
  expect(await member.outcome('account.beginPrfSetUp', { password: 'wrong' })).toBe(
    'account_wrongMasterPassword',
  );
  const finish = (salt) =>
    member.outcome('account.finishPrfSetUp', {
      credential: { id: 'AQID', transports: [], salt },
      secret: prfOutput(),
    });
  expect(await finish(prfOutput())).toBe('unlock_setUpExpired');
  const { salt } = await keyveil.send('account.beginPrfSetUp', { password: member.account.password });
  keyveil.shiftClock(6 * 60_000);
  expect(await finish(salt)).toBe('unlock_setUpExpired');
});

test('a session that the server ends leaves no wrapped user key behind', async () => {
  await keyveil.send('account.setPin', { pin: PIN });
  const secret = await setUpPrf();
  await member.account.endSessions();
  await keyveil.sendRaw('vault.sync');
  await until('the sign-out', async () => (await statusOf(keyveil)) === 'signedOut');
  await signIn(keyveil, member.account);
  await member.lock();
  await member.unlock();
  await member.lock();
  expect([await tryPin(PIN), await tryPrf(secret)]).toEqual(['unlock_noPin', 'unlock_prfWrong']);
});
