// Changes to what an account signs in and decrypts with, and the devices that have signed in.
import { randomUUID } from 'node:crypto';
import type { Json } from '../wire.ts';
import { caller } from './access.ts';
import { PUSH, push } from './hub.ts';
import { list, refuse, type Routes, type UserCall } from './routing.ts';
import { timestamp, touch, type State, type User } from './state.ts';

const devices = new WeakMap<User, Set<string>>();

export function noteDevice(user: User, identifier: string): void {
  devices.set(user, (devices.get(user) ?? new Set<string>()).add(identifier));
}

function check({ user }: UserCall, loginHash: string): void {
  if (loginHash !== user.registration.masterPasswordHash) refuse('Invalid password');
}

function replace(state: State, user: User, registration: Json, keepsStamp = false): void {
  user.registration = { ...user.registration, forcePasswordReset: false, ...registration };
  if (!keepsStamp) user.stamp = randomUUID();
  touch(user);
  push(state, user, PUSH.logOut);
}

function rotateKeys(call: UserCall): void {
  const { state, user, body } = call;
  check(call, body.oldMasterKeyAuthenticationHash);
  for (const { id, name } of body.accountData.folders) user.folders.get(id)!.name = name;
  for (const sent of body.accountData.ciphers) {
    const cipher = state.ciphers.get(sent.id)!;
    for (const name of Object.keys(cipher.content)) cipher.content[name] = sent[name];
    cipher.revisionDate = timestamp();
  }
  const { masterPasswordUnlockData: unlock, v2UpgradeToken } = body.accountUnlockData;
  const registration = {
    masterPasswordHash: unlock.masterKeyAuthenticationHash,
    key: unlock.masterKeyEncryptedUserKey,
    keys: {
      ...user.registration.keys,
      encryptedPrivateKey: body.accountKeys.userKeyEncryptedAccountPrivateKey,
    },
  };
  // An upgrade to the newer keys ends no session (RotateUserAccountKeysCommand.cs).
  replace(state, user, registration, state.kind === 'bitwarden' && Boolean(v2UpgradeToken));
}

export const credentialRoutes: Routes = {
  'GET /api/devices': ({ user }) =>
    list([...(devices.get(user) ?? [])].map((identifier) => ({ identifier }))),
  'GET /api/users/:id/public-key': ({ state, params }) => ({
    userId: params.id,
    publicKey: state.users.get(params.id!)?.registration?.keys.publicKey ?? refuse("User doesn't exist", 404),
    object: 'userKey',
  }),
  'POST /api/accounts/password'(call) {
    const { state, user, body } = call;
    check(call, body.masterPasswordHash);
    replace(state, user, { masterPasswordHash: body.newMasterPasswordHash, key: body.key });
  },
  'POST /api/accounts/kdf'(call) {
    const { state, user, body } = call;
    check(call, body.masterPasswordHash);
    const { kdf, masterKeyWrappedUserKey } = body.unlockData;
    const registration = {
      masterPasswordHash: body.authenticationData.masterPasswordAuthenticationHash,
      key: masterKeyWrappedUserKey,
      kdf: kdf.kdfType,
      kdfIterations: kdf.iterations,
      kdfMemory: kdf.memory,
      kdfParallelism: kdf.parallelism,
    };
    // As with the official server's flag `NoLogoutOnKdfChange` (ChangeKdfCommand.cs).
    replace(state, user, registration, state.kind === 'bitwarden');
  },
  // Without mail there is no code to send, or to check.
  'POST /api/accounts/email-token': (call) => check(call, call.body.masterPasswordHash),
  'POST /api/accounts/email'(call) {
    const { state, user, body } = call;
    check(call, body.masterPasswordHash);
    user.email = body.newEmail;
    replace(state, user, { masterPasswordHash: body.newMasterPasswordHash, key: body.key });
  },
  'POST /api/accounts/key-management/rotate-user-account-keys': rotateKeys,
  // Only the official server makes the member replace the temporary password (AdminRecoverAccountCommand.cs).
  'PUT /api/organizations/:org/users/:id/reset-password'(call) {
    const { state, params, body } = call;
    const { user } = caller(call, 'admin').organization.members.get(params.id!) ?? refuse('No such member');
    replace(state, user, {
      masterPasswordHash: body.newMasterPasswordHash,
      key: body.key,
      forcePasswordReset: state.kind === 'bitwarden',
    });
  },
};
