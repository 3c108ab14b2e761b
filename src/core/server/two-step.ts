import * as v from 'valibot';
import { Problem } from '../problem.ts';
import { endpointsOf } from './address.ts';
import { SMALL_REPLY } from './discovery.ts';
import { exchange, type HttpReply } from './http.ts';
import { isSuccess, problemOf } from './reply.ts';
import type { Credentials } from './tokens.ts';
import { isDuoUrl } from './two-step-page.ts';

/** The servers' ids. */
const PROVIDERS = {
  authenticator: '0',
  email: '1',
  duo: '2',
  yubikey: '3',
  remembered: '5',
  organizationDuo: '6',
  securityKey: '7',
};
/** Those whose answer the member types, and those that are answered on a web page, as Keyveil offers them. */
const CODE_METHODS = ['authenticator', 'yubikey', 'email'] as const;
const PAGE_METHODS = ['securityKey', 'organizationDuo', 'duo'] as const;
export type CodeMethod = (typeof CODE_METHODS)[number];
export type PageMethod = (typeof PAGE_METHODS)[number];
export type TwoStepMethod = CodeMethod | PageMethod;

export interface Challenge {
  methods: TwoStepMethod[];
  /** What each method's page needs: Duo's address, or the JSON of the request for a security key. */
  pages: Partial<Record<PageMethod, string>>;
  /** The address that codes go to, partly masked by the server. */
  emailHint: string | null;
  /** After single sign-on, the official server takes these in place of the login hash. */
  ssoProof: { email: string; ssoEmail2FaSessionToken: string } | null;
}

/** The member's answer to a challenge or to the new-device check. */
export type Proof =
  | { kind: TwoStepMethod | 'remembered'; code: string; remember: boolean }
  | { kind: 'newDevice'; code: string };

const challengeReply = v.object({
  twoFactorProviders2: v.record(v.string(), v.nullable(v.looseObject({ email: v.nullish(v.string()) }))),
  email: v.nullish(v.string()),
  ssoEmail2faSessionToken: v.nullish(v.string()),
  ssoEmail2FaSessionToken: v.nullish(v.string()),
});

/** Vaultwarden always names its old U2F app id, and Chromium refuses the whole request when that is not https. */
function withoutHttpAppId(name: string, value: unknown): unknown {
  return name === 'appid' && !String(value).startsWith('https:') ? undefined : value;
}

/** Undefined when the server gave nothing that Keyveil can open, as for Duo's retired prompt in a frame. */
function pageOf(method: PageMethod, given: Record<string, unknown> | null | undefined): string | undefined {
  if (method === 'securityKey')
    return typeof given?.challenge === 'string' ? JSON.stringify(given, withoutHttpAppId) : undefined;
  return typeof given?.authUrl === 'string' && isDuoUrl(given.authUrl) ? given.authUrl : undefined;
}

/** Null when the reply asks for no second step. Throws when it offers only methods that Keyveil lacks. */
export function challengeOf({ json }: HttpReply): Challenge | null {
  if (!v.is(challengeReply, json)) return null;
  const offered = json.twoFactorProviders2;
  const pages: Challenge['pages'] = Object.fromEntries(
    PAGE_METHODS.map((method) => [method, pageOf(method, offered[PROVIDERS[method]])]),
  );
  const methods = [
    ...CODE_METHODS.filter((method) => PROVIDERS[method] in offered),
    ...PAGE_METHODS.filter((method) => pages[method]),
  ];
  if (methods.length === 0) {
    if ('2' in offered || '6' in offered) throw new Problem('account_lacksDuo');
    throw new Problem('7' in offered || '4' in offered ? 'account_lacksSecurityKey' : 'account_lacksTwoStep');
  }
  const token = json.ssoEmail2faSessionToken ?? json.ssoEmail2FaSessionToken;
  return {
    methods,
    pages,
    emailHint: offered[PROVIDERS.email]?.email ?? null,
    ssoProof: token && json.email ? { email: json.email, ssoEmail2FaSessionToken: token } : null,
  };
}

export function isFromPage({ kind }: Proof): boolean {
  return PAGE_METHODS.some((method) => method === kind);
}

export function proofFields(proof: Proof): Record<string, string> {
  if (proof.kind === 'newDevice') return { newDeviceOtp: proof.code };
  return {
    twoFactorProvider: PROVIDERS[proof.kind],
    twoFactorToken: proof.code,
    twoFactorRemember: proof.remember ? '1' : '0',
  };
}

/** Has the server mail a two-step code for a challenge, or without one a new-device code. */
export async function mailCode(
  address: string,
  deviceId: string,
  credentials: Credentials,
  challenge: Challenge | null,
): Promise<void> {
  const who =
    credentials.method === 'password'
      ? { email: credentials.email, masterPasswordHash: credentials.loginHash }
      : challenge?.ssoProof;
  const path = challenge ? '/two-factor/send-email-login' : '/accounts/resend-new-device-otp';
  const url = endpointsOf(address).api + path;
  const reply = await exchange({
    ...SMALL_REPLY,
    method: 'POST',
    url,
    body: { ...who, deviceIdentifier: deviceId },
  });
  if (!isSuccess(reply)) throw problemOf(reply);
}
