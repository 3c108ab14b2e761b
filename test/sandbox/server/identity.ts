import { randomBytes, randomUUID } from 'node:crypto';
import { totp } from '../totp.ts';
import { STATUS, type Json } from '../wire.ts';
import { memberOf } from './access.ts';
import { noteDevice } from './credentials.ts';
import { roleClaims } from './role-claims.ts';
import { Refusal, refuse, type Call, type Routes } from './routing.ts';
import { redeemCode, singleSignOnRoutes } from './single-sign-on.ts';
import { timestamp, type State, type User } from './state.ts';
import { LIFETIME, makeToken, readToken } from './tokens.ts';

const findUser = (state: State, email: string) =>
  [...state.users.values()].find((user) => user.email === email.trim().toLowerCase());

/** An invitation makes the account too, without a registration. */
export function userFor(state: State, email: string): User {
  const user = findUser(state, email) ?? {
    id: randomUUID(),
    email: email.trim().toLowerCase(),
    name: null,
    registration: null,
    stamp: randomUUID(),
    created: timestamp(),
    revision: Date.now(),
    apiKey: randomBytes(15).toString('hex'),
    authenticator: null,
    equivalentDomains: [],
    excludedDomains: [],
    folders: new Map(),
    marks: new Map(),
  };
  state.users.set(user.id, user);
  return user;
}

export const kdfSettings = (registration: Json) => ({
  kdfType: registration?.kdf ?? 0,
  iterations: registration?.kdfIterations ?? 600_000,
  memory: registration?.kdfMemory ?? null,
  parallelism: registration?.kdfParallelism ?? null,
});

function prelogin({ state, body }: Call) {
  const settings = kdfSettings(findUser(state, body.email)?.registration);
  return {
    kdf: settings.kdfType,
    kdfIterations: settings.iterations,
    kdfMemory: settings.memory,
    kdfParallelism: settings.parallelism,
    kdfSettings: settings,
    salt: null,
  };
}

/** A code of this period or a neighbour counts, and only once. */
export function spendCode(authenticator: NonNullable<User['authenticator']>, code: string): void {
  const now = Math.floor(Date.now() / 30_000);
  const period = [now - 1, now, now + 1].find((at) => totp(authenticator.seed, at * 30_000) === code);
  if (period === undefined || period <= authenticator.lastPeriod) {
    refuse(`Invalid TOTP code! Server time: ${new Date().toISOString()} IP: 127.0.0.1`);
  }
  authenticator.lastPeriod = period;
}

function checkSecondStep(state: State, user: User, form: Json): { TwoFactorToken?: string } {
  if (!user.authenticator) return {};
  const device = form.deviceidentifier;
  if (form.twofactorprovider === '5') {
    const remembered = readToken(state, 'remember', form.twofactortoken);
    if (remembered?.user === user && remembered.claims.device === device) return {};
  } else if (form.twofactortoken) {
    spendCode(user.authenticator, form.twofactortoken);
    if (form.twofactorremember !== '1') return {};
    return { TwoFactorToken: makeToken(state, 'remember', { sub: user.id, sstamp: user.stamp, device }) };
  }
  const body = {
    error: 'invalid_grant',
    error_description: 'Two factor required.',
    TwoFactorProviders: ['0'],
    TwoFactorProviders2: { 0: null },
    MasterPasswordPolicy: { Object: 'masterPasswordPolicy' },
  };
  throw new Refusal({ status: 400, body });
}

function tokens(state: State, user: User, device: string, scope: string, bySso = false) {
  const official = state.kind === 'bitwarden';
  const session = { sub: user.id, sstamp: user.stamp, device };
  // The official server's grant after single sign-on holds no stamp (SsoController.cs).
  const renewal = official && bySso ? { sub: user.id, device } : session;
  // It gives an API key's token the stamp in two places (UserClientProvider.cs, CustomTokenRequestValidator.cs).
  const sstamp = scope === 'api' ? [user.stamp, user.stamp] : user.stamp;
  const own = official ? { idp: 'bitwarden', sstamp, ...roleClaims(state, user) } : {};
  noteDevice(user, device);
  const profile = { premium: true, name: user.name, email: user.email, email_verified: true };
  const grant = { scope: scope.split(' '), amr: ['Application'] };
  return {
    access_token: makeToken(state, 'access', { ...session, ...profile, ...grant, ...own }),
    expires_in: LIFETIME.access,
    token_type: 'Bearer',
    refresh_token: scope === 'api' ? undefined : makeToken(state, 'refresh', renewal),
    scope,
  };
}

const MASTER_PASSWORD_POLICY = 1;

/** The strictest value of each rule among the member's organisations. */
function passwordPolicy(state: State, user: User) {
  const rules: Json = {};
  for (const organization of state.organizations.values()) {
    const policy = organization.policies.get(MASTER_PASSWORD_POLICY);
    const member = memberOf(organization, user);
    if (!policy?.enabled || !member || member.revoked || member.status < STATUS.accepted) continue;
    for (const [rule, value] of Object.entries<Json>(policy.data ?? {})) {
      const name = state.kind === 'bitwarden' ? rule[0]!.toUpperCase() + rule.slice(1) : rule;
      if (!(rules[name] > value)) rules[name] = value;
    }
  }
  return { MasterPasswordPolicy: { ...rules, Object: 'masterPasswordPolicy' } };
}

function unlockData({ registration, email }: User) {
  const { key, keys } = registration;
  const { kdfType, iterations, memory, parallelism } = kdfSettings(registration);
  return {
    Key: key,
    PrivateKey: keys.encryptedPrivateKey,
    Kdf: kdfType,
    KdfIterations: iterations,
    KdfMemory: memory,
    KdfParallelism: parallelism,
    ResetMasterPassword: false,
    ForcePasswordReset: registration.forcePasswordReset ?? false,
    AccountKeys: {
      publicKeyEncryptionKeyPair: {
        wrappedPrivateKey: keys.encryptedPrivateKey,
        publicKey: keys.publicKey,
        Object: 'publicKeyEncryptionKeyPair',
      },
      Object: 'privateKeys',
    },
    UserDecryptionOptions: {
      HasMasterPassword: true,
      MasterPasswordUnlock: {
        Kdf: { KdfType: kdfType, Iterations: iterations, Memory: memory, Parallelism: parallelism },
        MasterKeyEncryptedUserKey: key,
        MasterKeyWrappedUserKey: key,
        Salt: email,
      },
      Object: 'userDecryptionOptions',
    },
  };
}

function token({ state, body }: Call) {
  // Vaultwarden reads form fields whatever their case and underscores.
  const form: Json = Object.fromEntries(
    Object.entries(body).map(([name, value]) => [name.toLowerCase().replaceAll('_', ''), value]),
  );
  if (form.granttype === 'refresh_token') {
    const session = readToken(state, 'refresh', form.refreshtoken);
    if (!session) throw new Refusal({ status: 400, body: { error: 'invalid_grant' } });
    return tokens(state, session.user, session.claims.device, 'api offline_access', !session.claims.sstamp);
  }
  for (const name of ['clientid', 'scope', 'deviceidentifier', 'devicename', 'devicetype']) {
    if (!form[name]) refuse(`${name} cannot be blank`);
  }
  if (form.granttype === 'client_credentials') {
    if (form.scope !== 'api') refuse('Scope not supported');
    const user = state.users.get(form.clientid.replace(/^user\./, '')) ?? refuse('Invalid client_id');
    if (form.clientsecret !== user.apiKey) refuse('Incorrect client_secret');
    const policy = state.kind === 'bitwarden' ? passwordPolicy(state, user) : {};
    return { ...tokens(state, user, form.deviceidentifier, form.scope), ...unlockData(user), ...policy };
  }
  const bySso = form.granttype === 'authorization_code';
  if (!bySso && form.granttype !== 'password') refuse('Invalid type');
  if (form.scope !== 'api offline_access') refuse('Scope not supported');
  const user = bySso ? redeemCode(form) : findUser(state, form.username ?? '');
  if (!user?.registration || (!bySso && user.registration.masterPasswordHash !== form.password)) {
    refuse('Username or password is incorrect. Try again');
  }
  const remembered = checkSecondStep(state, user, form);
  const granted = tokens(state, user, form.deviceidentifier, form.scope, bySso);
  return { ...granted, ...unlockData(user), ...passwordPolicy(state, user), ...remembered };
}

/** The routes that need no token. */
export const openRoutes: Routes<Call> = {
  ...singleSignOnRoutes,
  'POST /identity/accounts/prelogin/password': prelogin,
  'POST /identity/accounts/prelogin': prelogin,
  'POST /identity/connect/token': token,
  'POST /identity/accounts/register'({ state, body }) {
    const user = userFor(state, body.email);
    if (user.registration) refuse('Registration not allowed or user already exists');
    Object.assign(user, { registration: body, name: body.name });
    for (const organization of state.organizations.values()) {
      const member = memberOf(organization, user);
      if (member) member.status = STATUS.accepted;
    }
    return { object: 'register', captchaBypassToken: '' };
  },
  'GET /api/config': ({ state: { url, kind } }) => ({
    version: kind === 'bitwarden' ? '2026.8.0' : '2026.6.0',
    gitHash: null,
    // Clients choose their access rules by this name. The official server gives none.
    server: kind === 'bitwarden' ? null : { name: 'Vaultwarden', url },
    settings: { disableUserRegistration: false, suppressOnboardingInterstitials: false },
    environment: {
      vault: url,
      api: `${url}/api`,
      identity: `${url}/identity`,
      notifications: `${url}/notifications`,
      sso: '',
      cloudRegion: null,
    },
    push: { pushTechnology: 0, vapidPublicKey: null },
    featureStates: { 'pm-19148-innovation-archive': true },
    communication: null,
    object: 'config',
  }),
};
