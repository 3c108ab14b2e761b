import { getDomain } from 'tldts';
import { isTenantHost } from './shared-services.ts';

/** Null unless it is a valid http or https URL. Credentials in it are dropped: they can pose as a host. */
export function parseWebUrl(text: string): URL | null {
  const url = URL.parse(text);
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') return null;
  // Each setter parses the address anew, so an address without credentials is left alone.
  if (url.username) url.username = '';
  if (url.password) url.password = '';
  return url;
}

/** The host name without the dot that marks it as fully qualified. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/\.$/, '');
}

/** The registrable domain. An IP address, a one-word host and a public suffix stand for themselves. */
export function siteOfHost(host: string): string {
  return getDomain(host, { allowPrivateDomains: true, extractHostname: false }) ?? host;
}

/** Null for anything but an http or https URL. */
export function siteOf(url: string): string | null {
  const parsed = parseWebUrl(url);
  return parsed && siteOfHost(hostOf(parsed));
}

/** Whether one party runs both pages. Two tenants of a shared service are two parties. */
export function isSameSite(first: string, second: string): boolean {
  const [one, other] = [parseWebUrl(first), parseWebUrl(second)].map((url) => url && hostOf(url));
  if (!one || !other) return false;
  if (one === other) return true;
  return siteOfHost(one) === siteOfHost(other) && !isTenantHost(one) && !isTenantHost(other);
}

// RFC 6761, 6762 and 8375, and the name that ICANN set aside for private use.
const PRIVATE_NAME = /^[^.]+$|\.(localhost|local|internal|home\.arpa)$/;
// Loopback, RFC 1918, link-local and RFC 6598.
const PRIVATE_IPV4 =
  /^(127|10|192\.168|172\.(1[6-9]|2\d|3[01])|169\.254|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\./;
// Loopback, unique local and link-local.
const PRIVATE_IPV6 = /^\[(::1\]|f[cd][\da-f]{2}:|fe[89ab][\da-f]:)/;

/** Whether no public certificate can exist for this host name, given as `URL.hostname` spells it. */
export function isPrivateHost(hostname: string): boolean {
  if (hostname.startsWith('[')) return PRIVATE_IPV6.test(hostname);
  if (/^\d+(\.\d+){3}$/.test(hostname)) return PRIVATE_IPV4.test(hostname);
  // "ai." with its dot is a public top-level domain, not a machine on the local network.
  return PRIVATE_NAME.test(hostname);
}

/** For messages: the host of a web address, and the scheme of any other. */
export function hostIn(url: string): string {
  return parseWebUrl(url)?.host ?? url.replace(/:.*/s, ':');
}
