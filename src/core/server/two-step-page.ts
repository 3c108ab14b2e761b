// The addresses of the second steps that run in a tab. Both paths are pages of the server's web vault.
import { toBase64 } from '../crypto/base64.ts';
import { toUtf8 } from '../crypto/bytes.ts';

export const SECURITY_KEY_PATH = '/webauthn-fallback-connector.html';
export const DUO_RETURN_PATH = '/duo-redirect-connector.html';

const DUO_HOST = /^api-[a-z\d]+\.(duosecurity|duofederal)\.com$/;

/** Keyveil opens no other address on a server's word: it would look like a part of the sign-in. */
export function isDuoUrl(text: string): boolean {
  const url = URL.parse(text);
  return url?.protocol === 'https:' && !url.username && !url.password && DUO_HOST.test(url.host);
}

function isPage(address: string, path: string, url: URL | null): url is URL {
  return url !== null && url.origin + url.pathname === address + path;
}

/** `options` is the JSON of the server's WebAuthn request. */
export function securityKeyUrl(address: string, options: string, locale: string, btnText: string): string {
  const query = new URLSearchParams({
    v: '1',
    data: toBase64(toUtf8(options)),
    parent: address,
    locale,
    btnText,
  });
  return `${address}${SECURITY_KEY_PATH}?${query}`;
}

export function isSecurityKeyPage(address: string, pageUrl: string): boolean {
  return isPage(address, SECURITY_KEY_PATH, URL.parse(pageUrl));
}

/** Null for a page that is not this server's return from Duo. The token is null when Duo turned the member down. */
export function readDuoReturn(address: string, pageUrl: string): { token: string | null } | null {
  const url = URL.parse(pageUrl);
  if (!isPage(address, DUO_RETURN_PATH, url)) return null;
  const [code, state] = [url.searchParams.get('code'), url.searchParams.get('state')];
  return { token: code && state ? `${code}|${state}` : null };
}
