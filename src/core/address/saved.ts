import { isOnSharedService } from './shared-services.ts';
import { hostOf, isPrivateHost, parseWebUrl, siteOfHost } from './site.ts';

/** Bitwarden's match rules, by their numbers on the wire. */
export const Match = { domain: 0, host: 1, prefix: 2, exact: 3, regex: 4, never: 5 } as const;

/** One address of a login. A null `match` means the default rule. */
export interface SavedUri {
  uri: string;
  match: number | null;
}

/** The index key of addresses that can match a page of any site. */
export const ANY_SITE = '*';

// "nas:5000" is a host and a port; "mailto:x" and "androidapp://x" have a scheme.
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))/i;
const BARE_IPV6 = /^[\da-f]*(:[\da-f]*){2,7}$/i;
// Browsers accept much in a host name that no resolver does, such as the "*" of a wildcard.
const HOST_NAME = /^([\w.-]+|\[.+\])$/;
const OPEN_PREFIX = /^https?:\/\/[^/?#]*$/i;

/** An address as a person typed it, as a URL. Null for app links and for text that is no address. */
export function parseSaved(uri: string, defaultScheme = 'https:'): URL | null {
  const text = uri.trim();
  let full = text;
  if (BARE_IPV6.test(text)) full = `${defaultScheme}//[${text}]`;
  else if (!SCHEME.test(text)) full = `${defaultScheme}//${text}`;
  const url = parseWebUrl(full);
  return url && HOST_NAME.test(url.hostname) ? url : null;
}

/** Whether a prefix stops inside the host, so that a longer host starts with it too. */
export function isOpenPrefix(uri: string): boolean {
  return OPEN_PREFIX.test(uri.trim());
}

/** The key under which the index files an address: its site, `*` to try it always, '' to try it never. */
export function indexKeys({ uri, match }: SavedUri): string {
  if (match === Match.never || uri.trim() === '') return '';
  if (match === Match.regex || (match === Match.prefix && isOpenPrefix(uri))) return ANY_SITE;
  const url = parseSaved(uri);
  return url ? siteOfHost(hostOf(url)) : '';
}

/** Whether the address itself asks for plain http. One without a scheme does not. */
export function allowsHttp({ uri, match }: SavedUri): boolean {
  return (match === Match.regex ? /http(s\?)?:/i : /^\s*http:/i).test(uri);
}

/** Where "open and fill" goes. Null when the address is not a web page's. */
export function openableUrl({ uri, match }: SavedUri): string | null {
  const url = match === Match.regex ? null : parseSaved(uri);
  if (!url) return null;
  // Routers and storage boxes mostly serve plain http, except on the ports that are known for TLS.
  const plain = isPrivateHost(url.hostname) && !/:(\d*443|5001|8006)([/?#]|\s*$)/.test(uri);
  return (plain ? parseSaved(uri, 'http:') : url)?.href ?? null;
}

export type AddressFlaw = 'http' | 'regex' | 'openPrefix' | 'sharedDomain';

/** The ways in which an address reaches further than an admin may think. */
export function flawsOf(saved: SavedUri, defaultMatch: number = Match.domain): AddressFlaw[] {
  const match = saved.match ?? defaultMatch;
  if (match === Match.never) return [];
  const url = parseSaved(saved.uri);
  const found: AddressFlaw[] = [];
  if (allowsHttp({ uri: saved.uri, match })) found.push('http');
  if (match === Match.regex) found.push('regex');
  if (match === Match.prefix && isOpenPrefix(saved.uri)) found.push('openPrefix');
  if (match === Match.domain && url && isOnSharedService(hostOf(url))) found.push('sharedDomain');
  return found;
}

/** The address matched by its host alone, and with `https` over that only. Null when it names no host. */
export function tightened({ uri, match }: SavedUri, https: boolean): SavedUri | null {
  if (match === Match.regex || match === Match.never || !parseSaved(uri)) return null;
  // An exact address, or a prefix that goes past the host, is narrower already.
  const narrower = match === Match.exact || (match === Match.prefix && !isOpenPrefix(uri));
  return { uri: https ? uri.replace(/^\s*http:/i, 'https:') : uri, match: narrower ? match : Match.host };
}

/** For a document that leaves the organisation: an address can hold a password before its host, or a token after its path. */
export function withoutCredentials(uri: string): string {
  return uri.replace(/^([^/@]*\/\/)?[^/]*@/, '$1').replace(/(?<=[\w/])[?#][^=]*=.*/s, '?…');
}

/**
 * For a policy's list of hosts. An entry is a host, with a port if only that port is meant.
 * `*.example.com` is every host under it.
 */
export function listsHost(entries: string[], url: string): boolean {
  const page = parseWebUrl(url);
  return entries.some((entry) => {
    const name = entry.trim().replace(/^\*\./, '');
    const listed = parseSaved(name);
    if (!page || !listed || (listed.port && listed.port !== page.port)) return false;
    return name === entry.trim()
      ? hostOf(page) === hostOf(listed)
      : hostOf(page).endsWith(`.${hostOf(listed)}`);
  });
}
