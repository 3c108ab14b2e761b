import * as v from 'valibot';
import { fromBase64 } from '../crypto/base64.ts';
import { fromUtf8 } from '../crypto/bytes.ts';
import { endpointsOf } from './address.ts';
import { thisDevice } from './device.ts';
import { SMALL_REPLY } from './discovery.ts';
import { exchange, type HttpReply } from './http.ts';
import { bodyOf, isFromProxy, problemOf, refusalOf } from './reply.ts';

export interface ApiKey {
  clientId: string;
  clientSecret: string;
}

/** What the member signs in with. */
export type Credentials =
  | { method: 'password'; email: string; loginHash: string }
  | ({ method: 'apiKey' } & ApiKey)
  | { method: 'sso'; code: string; verifier: string; redirectUri: string };

export interface Tokens {
  access: string;
  expiresAt: number;
  /** Null for an API key, whose sign-in is repeated instead. */
  refresh: string | null;
}

/** The official server adds some claims in two places, and a JWT holds a repeated claim as a list. */
const claim = v.union([
  v.string(),
  v.pipe(
    v.tupleWithRest([v.string()], v.string()),
    v.transform(([first]) => first),
  ),
]);
const claims = v.object({ sub: claim, email: v.nullish(claim), sstamp: v.nullish(claim) });
const oauthReply = v.object({
  access_token: v.pipe(v.string(), v.regex(/^[\w.~+/=-]+$/)),
  expires_in: v.nullish(v.number(), 3600),
  refresh_token: v.nullish(v.string(), null),
});

export const BROWSER_CLIENT = { client_id: 'browser', scope: 'api offline_access' };

function credentialFields(credentials: Credentials): Record<string, string> {
  switch (credentials.method) {
    case 'password':
      return {
        ...BROWSER_CLIENT,
        grant_type: 'password',
        username: credentials.email,
        password: credentials.loginHash,
      };
    case 'apiKey':
      return {
        grant_type: 'client_credentials',
        scope: 'api',
        client_id: credentials.clientId,
        client_secret: credentials.clientSecret,
      };
    case 'sso':
      return {
        ...BROWSER_CLIENT,
        grant_type: 'authorization_code',
        code: credentials.code,
        code_verifier: credentials.verifier,
        redirect_uri: credentials.redirectUri,
      };
  }
}

export function tokenRequestFields(credentials: Credentials, deviceId: string): Record<string, string> {
  const { name, type } = thisDevice();
  return { ...credentialFields(credentials), deviceType: type, deviceName: name, deviceIdentifier: deviceId };
}

export function requestTokens(address: string, fields: Record<string, string>): Promise<HttpReply> {
  const url = `${endpointsOf(address).identity}/connect/token`;
  return exchange({ ...SMALL_REPLY, method: 'POST', url, body: new URLSearchParams(fields) });
}

/** Null when the token is no JWT. The signature is the server's business: Keyveil only reads who it is for. */
export function claimsOf(accessToken: string): v.InferOutput<typeof claims> | null {
  try {
    return v.parse(claims, JSON.parse(fromUtf8(fromBase64(accessToken.split('.')[1] ?? '', 'base64url'))));
  } catch {
    return null;
  }
}

export function tokensOf(reply: HttpReply): Tokens {
  const { access_token, expires_in, refresh_token } = bodyOf(reply, oauthReply);
  if (!claimsOf(access_token)) throw problemOf(reply);
  // By this device's clock, which need not agree with the token's own `exp`.
  return { access: access_token, expiresAt: Date.now() + expires_in * 1000, refresh: refresh_token };
}

/** Only the identity server's own word counts. A proxy's 401 page, a 429 or a 5xx never does. */
function isRefusal(reply: HttpReply): boolean {
  if ((reply.status !== 400 && reply.status !== 401) || isFromProxy(reply)) return false;
  const { code, message } = refusalOf(reply);
  if (code === 'invalid_grant' || code === 'invalid_client') return true;
  // Vaultwarden sends no code for a bad API key, nor before 1.36 for a dead refresh token.
  return /refresh token|refresh login|client_secret|client_id|user has been disabled/i.test(message ?? '');
}

/** Whether the account's security stamp has changed since the token was issued, as it does when sessions must end. */
export function isStampChanged(accessToken: string, stamp: string | null | undefined): boolean {
  const issuedUnder = claimsOf(accessToken)?.sstamp;
  return Boolean(stamp && issuedUnder && stamp.toLowerCase() !== issuedUnder.toLowerCase());
}

/** Fresh tokens, or null when the server has ended the session. Throws for every other failure. */
export async function renewTokens(
  { address, deviceId }: { address: string; deviceId: string },
  old: Tokens,
  apiKey: ApiKey | null,
): Promise<Tokens | null> {
  const fields = apiKey
    ? tokenRequestFields({ method: 'apiKey', ...apiKey }, deviceId)
    : { grant_type: 'refresh_token', client_id: 'browser', refresh_token: old.refresh ?? '' };
  const reply = await requestTokens(address, fields);
  if (isRefusal(reply)) return null;
  const fresh = tokensOf(reply);
  // An API key, and single sign-on at the official server, outlive a new password and "deauthorise sessions".
  if (isStampChanged(old.access, claimsOf(fresh.access)?.sstamp)) return null;
  return { ...fresh, refresh: fresh.refresh ?? old.refresh };
}
