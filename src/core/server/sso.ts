import * as v from 'valibot';
import { randomBytes, toUtf8 } from '../crypto/bytes.ts';
import { Problem } from '../problem.ts';
import { endpointsOf } from './address.ts';
import { SMALL_REPLY } from './discovery.ts';
import { exchange } from './http.ts';
import { bodyOf } from './reply.ts';
import { BROWSER_CLIENT, type Credentials } from './tokens.ts';

/** The only redirect that either server allows a browser extension. */
export const SSO_RETURN_PATH = '/sso-connector.html';
const IN_URL = { alphabet: 'base64url', omitPadding: true } as const;

export interface SsoRequest {
  state: string;
  verifier: string;
  redirectUri: string;
}

/** Prepares an authorisation-code flow with PKCE, and gives the page that starts it. */
export async function prepareSso(
  address: string,
  identifier: string,
): Promise<{ url: string; request: SsoRequest }> {
  const { identity, vault } = endpointsOf(address);
  const url = `${identity}/sso/prevalidate?${new URLSearchParams({ domainHint: identifier })}`;
  const { token } = bodyOf(
    await exchange({ ...SMALL_REPLY, method: 'GET', url }),
    v.object({ token: v.string() }),
  );
  const request = {
    // Without the suffix the return page hands the code to the web vault, which spends it.
    state: `${randomBytes(32).toBase64(IN_URL)}:clientId=browser`,
    verifier: randomBytes(48).toBase64(IN_URL),
    redirectUri: vault + SSO_RETURN_PATH,
  };
  const query = new URLSearchParams({
    ...BROWSER_CLIENT,
    redirect_uri: request.redirectUri,
    response_type: 'code',
    response_mode: 'query',
    state: request.state,
    code_challenge: new Uint8Array(await crypto.subtle.digest('SHA-256', toUtf8(request.verifier))).toBase64(
      IN_URL,
    ),
    code_challenge_method: 'S256',
    domain_hint: identifier,
    ssoToken: token,
  });
  return { url: `${identity}/connect/authorize?${query}`, request };
}

/** Null for a page that is not the answer to this request. Throws when the provider turned the member down. */
export function readSsoReturn(
  pageUrl: string,
  { state, verifier, redirectUri }: SsoRequest,
): Credentials | null {
  const { origin, pathname, searchParams } = new URL(pageUrl);
  if (origin + pathname !== redirectUri || searchParams.get('state') !== state) return null;
  const code = searchParams.get('code');
  if (code) return { method: 'sso', code, verifier, redirectUri };
  const reason = searchParams.get('error_description') ?? searchParams.get('error') ?? '?';
  throw new Problem('account_ssoFailed', { reason: reason.slice(0, 200) });
}
