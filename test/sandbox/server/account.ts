import { randomUUID } from 'node:crypto';
import { GRANTS } from '../wire.ts';
import { grantInSync, membershipsOf, reaches } from './access.ts';
import { PUSH, push } from './hub.ts';
import { kdfSettings, spendCode } from './identity.ts';
import { list, refuse, type Routes, type UserCall } from './routing.ts';
import { collectionDetailsJson, membershipJson, userCipherJson } from './shapes.ts';
import { timestamp, touch, type User } from './state.ts';

const GLOBAL_DOMAINS = [
  { type: 0, domains: ['youtube.com', 'google.com', 'gmail.com'] },
  { type: 1, domains: ['apple.com', 'icloud.com'] },
  { type: 86, domains: ['atlassian.com', 'bitbucket.org', 'trello.com', 'statuspage.io', 'atlassian.net'] },
];

export function checkPassword({ user, body }: UserCall): void {
  if (body?.masterPasswordHash !== user.registration.masterPasswordHash) refuse('Invalid password');
}

function profileJson({ state, user }: UserCall) {
  const { key, keys } = user.registration;
  return {
    _status: 0,
    accountKeys: {
      publicKeyEncryptionKeyPair: {
        wrappedPrivateKey: keys.encryptedPrivateKey,
        publicKey: keys.publicKey,
        signedPublicKey: null,
        object: 'publicKeyEncryptionKeyPair',
      },
      securityState: null,
      signatureKeyPair: null,
      object: 'privateKeys',
    },
    id: user.id,
    name: user.name,
    email: user.email,
    emailVerified: true,
    premium: true,
    premiumFromOrganization: false,
    culture: 'en-US',
    twoFactorEnabled: user.authenticator !== null,
    key,
    privateKey: keys.encryptedPrivateKey,
    securityStamp: user.stamp,
    organizations: membershipsOf(state, user).map(membershipJson),
    providers: [],
    providerOrganizations: [],
    forcePasswordReset: user.registration.forcePasswordReset ?? false,
    avatarColor: null,
    usesKeyConnector: false,
    creationDate: user.created,
    object: 'profile',
  };
}

const domainsJson = (user: User) => ({
  equivalentDomains: user.equivalentDomains,
  globalEquivalentDomains: GLOBAL_DOMAINS.filter(({ type }) => !user.excludedDomains.includes(type)).map(
    (group) => ({ ...group, excluded: false }),
  ),
  object: 'domains',
});

const collectionsJson = ({ state, user }: UserCall) =>
  membershipsOf(state, user).flatMap((member) =>
    [...member.organization.collections.values()]
      .filter(({ id }) => reaches(member, id))
      .map((collection) => collectionDetailsJson(member, collection)),
  );

function sync(call: UserCall) {
  const { state, user, query, headers } = call;
  const memberships = membershipsOf(state, user);
  const knowsSshKeys = parseInt(String(headers['bitwarden-client-version'])) >= 2025;
  const ciphers = [...state.ciphers.values()].flatMap((cipher) => {
    if (cipher.content.type === 5 && !knowsSshKeys) return [];
    if (cipher.userId === user.id) return userCipherJson(user, cipher, GRANTS.Edit, []);
    const member = memberships.find(({ organization }) => organization.id === cipher.organizationId);
    const grant = member && grantInSync(member, cipher);
    if (!grant) return [];
    const collectionIds = cipher.collectionIds.filter((id) => reaches(member, id));
    return userCipherJson(user, cipher, grant, collectionIds);
  });
  return {
    profile: profileJson(call),
    folders: [...user.folders.values()].map((folder) => ({ ...folder, object: 'folder' })),
    collections: collectionsJson(call),
    policies: memberships.flatMap(({ organization }) => [...organization.policies.values()]),
    ciphers,
    domains: query.get('excludeDomains') === 'true' ? null : domainsJson(user),
    sends: [],
    userDecryption: {
      masterPasswordUnlock: {
        kdf: kdfSettings(user.registration),
        masterKeyEncryptedUserKey: user.registration.key,
        masterKeyWrappedUserKey: user.registration.key,
        salt: user.email,
      },
    },
    object: 'sync',
  };
}

function announceFolder({ state, user, device }: UserCall, type: number, id: string): void {
  touch(user);
  push(state, user, type, { Id: id, UserId: user.id, RevisionDate: new Date() }, device.id);
}

function saveFolder(call: UserCall, id: string, type: number) {
  const folder = { id, name: call.body.name, revisionDate: timestamp() };
  call.user.folders.set(id, folder);
  announceFolder(call, type, id);
  return { ...folder, object: 'folder' };
}

const folderId = ({ user, params }: UserCall) => user.folders.get(params.id!)?.id ?? refuse('Invalid folder');

export const accountRoutes: Routes = {
  'GET /api/sync': sync,
  'GET /api/accounts/profile': profileJson,
  'GET /api/accounts/revision-date': ({ user }) => user.revision,
  // Vaultwarden leaves the member's grants out.
  'GET /api/collections': (call) =>
    list(
      collectionsJson(call).map(({ readOnly, hidePasswords, manage, ...collection }) =>
        call.state.kind === 'bitwarden' ? { ...collection, readOnly, hidePasswords, manage } : collection,
      ),
    ),
  'PUT|POST /api/settings/domains'({ state, user, body }) {
    user.equivalentDomains = body.equivalentDomains ?? [];
    user.excludedDomains = body.excludedGlobalEquivalentDomains ?? [];
    touch(user);
    push(state, user, PUSH.settings);
    return {};
  },
  'POST /api/accounts/api-key'(call) {
    checkPassword(call);
    return { apiKey: call.user.apiKey, revisionDate: timestamp(), object: 'apiKey' };
  },
  'POST /api/accounts/security-stamp'(call) {
    checkPassword(call);
    call.user.stamp = randomUUID();
    push(call.state, call.user, PUSH.logOut);
  },
  'PUT|POST /api/two-factor/authenticator'(call) {
    checkPassword(call);
    const authenticator = { seed: call.body.key, lastPeriod: 0 };
    spendCode(authenticator, String(call.body.token));
    call.user.authenticator = authenticator;
    return { enabled: true, key: authenticator.seed, object: 'twoFactorAuthenticator' };
  },
  'POST /api/folders': (call) => saveFolder(call, randomUUID(), PUSH.folderCreated),
  'PUT|POST /api/folders/:id': (call) => saveFolder(call, folderId(call), PUSH.folderUpdated),
  'DELETE /api/folders/:id'(call) {
    const id = folderId(call);
    call.user.folders.delete(id);
    for (const mark of call.user.marks.values()) if (mark.folderId === id) mark.folderId = null;
    announceFolder(call, PUSH.folderDeleted, id);
  },
};
