// Which pages may use which passkeys: https://www.w3.org/TR/webauthn-3/#rp-id
import { parseWebUrl, siteOfHost } from './site.ts';

/** In the form that `URL.hostname` gives, and no IP address. */
export function isDomainName(name: string): boolean {
  return /^([a-z\d_-]+\.)*[a-z][a-z\d_-]*$/.test(name) && URL.parse(`https://${name}`)?.hostname === name;
}

const isWithin = (host: string, domain: string) => host === domain || host.endsWith(`.${domain}`);

/**
 * The RP id for a page that claims `claimed`, or names none. Null when the page may not have it: it must be on
 * https or localhost, and the id its own host or a parent of that which is no public suffix.
 */
export function rpIdFor(pageUrl: string, claimed?: string): string | null {
  const { protocol, hostname = '' } = parseWebUrl(pageUrl) ?? {};
  if (protocol !== 'https:' && !isWithin(hostname, 'localhost')) return null;
  const rpId = claimed ?? hostname;
  const owned = isWithin(hostname, rpId) && isWithin(rpId, siteOfHost(hostname));
  return owned && isDomainName(rpId) ? rpId : null;
}
