import { makeIdentity, recipientOf } from '../../core/binding/age.ts';
import { BoundLogin, withNewFile } from '../../core/binding/bound-login.ts';
import { currentKey, openKeyring } from '../../core/binding/keyring.ts';
import { entriesForNewKey } from '../../core/binding/record-changes.ts';
import { type Device, recordOf } from '../../core/binding/record.ts';
import { makeKey } from '../../core/crypto/keys.ts';
import { Content } from '../../core/item/content.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import { makeThrowaway, outcome, type Outcome, outcomeOf } from '../../core/ways-out.ts';
import { throwawayLogin } from './gate-probes.ts';

/** Binds a throwaway login, and tries it as another client would, and on a device that is not approved. */
export async function probeOtherClient(): Promise<Outcome> {
  const key = makeKey();
  const [own, other, recovery] = await Promise.all([makeIdentity(), makeIdentity(), makeIdentity()]);
  const approved = { by: '', at: new Date().toISOString() };
  const device: Device = {
    kind: 'device',
    id: '',
    recipient: await recipientOf(own),
    member: null,
    label: '',
    approved,
  };
  const record = recordOf([
    device,
    ...(await entriesForNewKey(recordOf([device]), await recipientOf(recovery))),
  ]);
  const keyring = await openKeyring(record, { userId: '', own });
  const to = await currentKey(keyring);

  const plain = throwawayLogin(makeThrowaway(), key);
  const started = await BoundLogin.open({ ...plain, ...(await withNewFile(plain, key, to)) }, key, keyring);
  const bound = { ...plain, ...(started.fault === null && (await started.settled(to))) };
  const holdsSecret = (cipher: Cipher) => {
    const content = new Content(cipher, key);
    return ['login.password', 'login.totp', 'history.0'].some((path) => content.field(path)?.hasValue);
  };
  const opensWith = async (identity: string) =>
    holdsSecret(
      (await BoundLogin.open(bound, key, await openKeyring(record, { userId: '', own: identity }))).plain,
    );

  if (!(await opensWith(own))) return outcomeOf('otherClient', [null]);
  const closed = !holdsSecret(bound) && !(await opensWith(other));
  // It stays open either way: not every login is bound, and an approved computer can be inspected.
  return outcome('otherClient', 'open', { key: closed ? 'selfcheck_boundHolds' : 'selfcheck_boundFails' });
}
