import { isValidPattern, matchesPattern } from './pattern.ts';
import { ANY_SITE, isOpenPrefix, Match, parseSaved, type SavedUri } from './saved.ts';
import { isTenantHost } from './shared-services.ts';
import { hostOf, parseWebUrl, siteOfHost } from './site.ts';

/** Groups of domains that share logins: the server's list, and the member's own. */
export interface Equivalents {
  global: string[][];
  own: string[][];
}

export interface MatchRules {
  restricted: boolean;
  /** The default rule that an organisation's policy sets. */
  organizationMatch: number | null;
  memberMatch: number;
  equivalents: Equivalents;
  /** Whether restricted items match their own host only. */
  hostMatchRestricted: boolean;
}

/** Higher is closer. */
export type Closeness = number;

const CLOSENESS = { equivalent: 0, site: 1, host: 2, port: 1, pathSegment: 2, exact: 10_000 };

// Anyone's script runs on this host, under a domain whose logins matter. Bitwarden excludes it too.
const NEVER_BY_DOMAIN = 'script.google.com';
// An expression that spells out one host, such as ^https://app\.example\.com/.
const PINNED_HOST = /^\^https?\??:\\?\/\\?\/((?:[\w-]|\\[.-])+)(?::\d+)?\\?\//i;

function equivalentSites(site: string, groups: string[][]): string[] {
  // Members type their own groups, in capitals or in Unicode.
  const spell = (domain: string) => (/^[a-z\d.-]+$/.test(domain) ? domain : parseSaved(domain)?.hostname);
  return groups.flatMap((group) => {
    const sites = group.flatMap((domain) => spell(domain) ?? []);
    return sites.includes(site) ? sites : [];
  });
}

/** The index keys of every address that can match the page, given the default rules in force. */
export function pageKeys(
  url: string,
  equivalents: Equivalents,
  defaults: (number | null)[] = [],
): string[] | 'all' {
  const page = parseWebUrl(url);
  if (!page) return [];
  if (defaults.includes(Match.regex) || defaults.includes(Match.prefix)) return 'all';
  const site = siteOfHost(hostOf(page));
  return [
    ...new Set([site, ANY_SITE, ...equivalentSites(site, [...equivalents.global, ...equivalents.own])]),
  ];
}

function ruleFor(saved: SavedUri, rules: MatchRules): number {
  const rule =
    saved.match ?? rules.organizationMatch ?? (rules.restricted ? Match.domain : rules.memberMatch);
  return rule === Match.domain && rules.restricted && rules.hostMatchRestricted ? Match.host : rule;
}

function matchesDomain(address: URL, page: URL, { restricted, equivalents }: MatchRules): boolean {
  const host = hostOf(page);
  if (hostOf(address) === host) return true;
  if (host === NEVER_BY_DOMAIN) return false;
  if (restricted && isTenantHost(host)) return false;
  const [savedSite, site] = [siteOfHost(hostOf(address)), siteOfHost(host)];
  if (savedSite === site) return true;
  const groups = restricted ? equivalents.global : [...equivalents.global, ...equivalents.own];
  return equivalentSites(site, groups).includes(savedSite);
}

function matchesPrefix(uri: string, address: URL | null, page: URL, restricted: boolean): boolean {
  if (address && page.href.startsWith(address.href)) return true;
  if (!isOpenPrefix(uri) || !page.href.startsWith(uri)) return false;
  // "https://a.com" is also how "https://a.com.example" starts, and anyone can own that.
  return !restricted || (address?.hostname === page.hostname && address.port === '');
}

function matchesRegex(source: string, page: URL, rules: MatchRules): boolean {
  if (rules.restricted && rules.hostMatchRestricted) {
    const pinned = PINNED_HOST.exec(source)?.[1]?.replaceAll('\\', '').toLowerCase();
    if (pinned !== page.hostname) return false;
  }
  return matchesPattern(source, page.href);
}

function closeness(address: URL | null, page: URL): Closeness {
  if (!address) return CLOSENESS.site;
  if (hostOf(address) !== hostOf(page)) {
    return siteOfHost(hostOf(address)) === siteOfHost(hostOf(page)) ? CLOSENESS.site : CLOSENESS.equivalent;
  }
  const [savedPath = [], path = []] = [address, page].map((url) => url.pathname.split('/').filter(Boolean));
  const depth = savedPath.every((segment, index) => segment === path[index]) ? savedPath.length : 0;
  return CLOSENESS.host + (address.port === page.port ? CLOSENESS.port : 0) + depth * CLOSENESS.pathSegment;
}

/** Null when the address does not match the page. Whether the page's scheme is safe is not judged here. */
export function matchAddress(saved: SavedUri, url: string, rules: MatchRules): Closeness | null {
  const page = parseWebUrl(url);
  const uri = saved.uri.trim();
  if (!page || uri === '') return null;
  const address = parseSaved(uri, page.protocol);
  const when = (matches: boolean | null) => (matches ? closeness(address, page) : null);
  switch (ruleFor(saved, rules)) {
    case Match.domain:
      return when(address && matchesDomain(address, page, rules));
    case Match.host:
      return when(address && hostOf(address) === hostOf(page) && address.port === page.port);
    case Match.prefix:
      return when(matchesPrefix(uri, address, page, rules.restricted));
    case Match.exact:
      return address?.href === page.href ? CLOSENESS.exact : null;
    case Match.regex:
      return matchesRegex(uri, page, rules) ? CLOSENESS.site : null;
    default:
      return null;
  }
}

/** Whether any web page can match the address. */
export function isFillable(saved: SavedUri, defaultMatch: number = Match.domain): boolean {
  const match = saved.match ?? defaultMatch;
  if (match === Match.regex) return saved.uri.trim() !== '' && isValidPattern(saved.uri.trim());
  return match >= Match.domain && match <= Match.exact && parseSaved(saved.uri) !== null;
}

/** Where an item may go: its addresses, and the rules they are read by. */
export interface ItemAddresses {
  uris: SavedUri[];
  rules: MatchRules;
}

export function matchesItem({ uris, rules }: ItemAddresses, url: string): boolean {
  return uris.some((saved) => matchAddress(saved, url, rules) !== null);
}
