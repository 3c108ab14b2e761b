import * as v from 'valibot';
import type { Kdf } from '../crypto/kdf.ts';
import { Problem } from '../problem.ts';
import type { HttpReply } from './http.ts';
import { acceptKdf, flatKdf, masterPasswordUnlock, settingsOfFlat } from './kdf-settings.ts';
import { bodyOf, isFromProxy, isSuccess, isTransient, problemOf, refusalOf } from './reply.ts';
import {
  claimsOf,
  type Credentials,
  requestTokens,
  tokenRequestFields,
  type Tokens,
  tokensOf,
} from './tokens.ts';
import { type Challenge, challengeOf, isFromPage, type Proof, proofFields } from './two-step.ts';

/** All that the master password needs to open the user key, also offline. */
export interface UnlockData {
  kdf: Kdf;
  salt: string;
  wrappedUserKey: string;
}

/** The server's side of a sign-in. The vault is still closed until the master password opens `unlock`. */
export interface TokenReply {
  userId: string;
  email: string;
  tokens: Tokens;
  unlock: UnlockData;
  wrappedPrivateKey: string | null;
  publicKey: string | null;
  /** The organisations' master-password policies, merged. */
  passwordPolicy: unknown;
  /** Stands in for the second step for 30 days. */
  rememberToken: string | null;
}

export type SignInOutcome =
  | { kind: 'signedIn'; tokenReply: TokenReply }
  | { kind: 'twoStep'; challenge: Challenge }
  | { kind: 'newDevice' };

const text = v.nullish(v.string());
const tokenReplySchema = v.object({
  ...flatKdf,
  key: text,
  privateKey: text,
  accountKeys: v.nullish(
    v.object({
      publicKeyEncryptionKeyPair: v.nullish(v.object({ wrappedPrivateKey: text, publicKey: text })),
    }),
  ),
  twoFactorToken: text,
  masterPasswordPolicy: v.optional(v.unknown()),
  forcePasswordReset: v.nullish(v.boolean()),
  keyConnectorUrl: text,
  userDecryptionOptions: v.nullish(
    v.object({
      hasMasterPassword: v.nullish(v.boolean()),
      masterPasswordUnlock: v.nullish(masterPasswordUnlock),
      trustedDeviceOption: v.optional(v.unknown()),
      keyConnectorOption: v.optional(v.unknown()),
    }),
  ),
});

function tokenReplyOf(
  reply: HttpReply,
  credentials: Credentials,
  known?: Omit<UnlockData, 'wrappedUserKey'>,
): TokenReply {
  const tokens = tokensOf(reply);
  const body = bodyOf(reply, tokenReplySchema);
  const options = body.userDecryptionOptions;
  const offered = options?.masterPasswordUnlock;
  if (!offered && (options?.keyConnectorOption || body.keyConnectorUrl))
    throw new Problem('account_lacksKeyConnector');
  if (options?.hasMasterPassword === false) {
    throw new Problem(
      options.trustedDeviceOption ? 'account_lacksTrustedDevice' : 'account_noMasterPassword',
    );
  }
  if (body.forcePasswordReset) throw new Problem('account_mustResetPassword');

  const claims = claimsOf(tokens.access);
  const email = claims?.email ?? (credentials.method === 'password' ? credentials.email : null);
  const wrappedUserKey = offered?.masterKeyEncryptedUserKey ?? offered?.masterKeyWrappedUserKey ?? body.key;
  const settings = offered?.kdf ?? settingsOfFlat(body);
  const kdf = known?.kdf ?? (settings && acceptKdf(settings));
  if (!claims || !email || !wrappedUserKey || !kdf) throw problemOf(reply);
  return {
    userId: claims.sub,
    email,
    tokens,
    unlock: { kdf, salt: known?.salt ?? (offered?.salt || email), wrappedUserKey },
    wrappedPrivateKey:
      body.accountKeys?.publicKeyEncryptionKeyPair?.wrappedPrivateKey ?? body.privateKey ?? null,
    publicKey: body.accountKeys?.publicKeyEncryptionKeyPair?.publicKey ?? null,
    passwordPolicy: body.masterPasswordPolicy,
    rememberToken: body.twoFactorToken ?? null,
  };
}

function refusalOfProof(proof: Proof): Problem {
  return new Problem(isFromPage(proof) ? 'account_stepRefused' : 'account_wrongCode');
}

/** Vaultwarden gives no error codes, so its sentences are matched. Any other is shown as it came. */
function explain(reply: HttpReply, credentials: Credentials, proof: Proof | undefined): Problem {
  const { code, message } = refusalOf(reply);
  const says = (pattern: RegExp) => pattern.test(`${code} ${message}`);
  if (says(/sso_required|SSO .*required/i)) return new Problem('account_ssoRequired');
  if (credentials.method === 'apiKey' && says(/invalid_client\b|client_id|client_secret/)) {
    return new Problem('account_wrongApiKey');
  }
  if (says(/username or password is incorrect|invalid_username_or_password/i)) {
    return new Problem('account_wrongCredentials');
  }
  if (
    proof &&
    proof.kind !== 'remembered' &&
    says(/token|code|otp|yubikey|webauthn|challenge|credential|duo/i)
  )
    return refusalOfProof(proof);
  return problemOf(reply);
}

/** One try at signing in. `known` is what prelogin gave, under which the master key is already derived. */
export async function requestSignIn(
  { address, deviceId }: { address: string; deviceId: string },
  credentials: Credentials,
  proof?: Proof,
  known?: Omit<UnlockData, 'wrappedUserKey'>,
): Promise<SignInOutcome> {
  const reply = await requestTokens(address, {
    ...tokenRequestFields(credentials, deviceId),
    ...(proof && proofFields(proof)),
  });
  if (isSuccess(reply)) return { kind: 'signedIn', tokenReply: tokenReplyOf(reply, credentials, known) };
  if (isTransient(reply) || isFromProxy(reply)) throw problemOf(reply);
  const challenge = challengeOf(reply);
  if (challenge && proof && proof.kind !== 'remembered') throw refusalOfProof(proof);
  if (challenge) return { kind: 'twoStep', challenge };
  if (/new device verification required/i.test(JSON.stringify(reply.json ?? null)))
    return { kind: 'newDevice' };
  throw explain(reply, credentials, proof);
}
