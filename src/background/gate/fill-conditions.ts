import { matchAddress, type MatchRules } from '../../core/address/match.ts';
import { allowsHttp, parseSaved, type SavedUri } from '../../core/address/saved.ts';
import { hostOf, isPrivateHost, isSameSite, parseWebUrl } from '../../core/address/site.ts';
import { readPlain } from '../../core/item/content.ts';
import type { FormTarget } from '../../core/page-protocol.ts';
import { type Phrase, Problem } from '../../core/problem.ts';
import { requireSession } from '../account/session.ts';
import { getSettings, type Settings } from '../account/settings.ts';
import { recordRefusal } from '../activity/activity.ts';
import { recordUse } from '../activity/event-queue.ts';
import { markUsed } from '../activity/last-used.ts';
import { vaultAge } from '../sync/freshness.ts';
import { catchUp } from '../sync/sync.ts';
import { requireVault } from '../sync/vault.ts';
import { authorise, type OpenItem } from './authorise.ts';
import { fieldsOf, type FieldView } from './item-view.ts';
import { takeField } from './read-field.ts';

const FRESH_MS = 60_000;
const SYNC_WAIT_MS = 2000;
const DAY_MS = 86_400_000;

/** Leave to plan a fill. It holds no secret until `release`. */
export interface FillTicket {
  id: string;
  name: string;
  type: number;
  restricted: boolean;
  uris: SavedUri[];
  hasPassword: boolean;
  hasCode: boolean;
  /** The type's fields that have a value (their `name` is null), then the custom ones. */
  fields: FieldView[];
  /** '' for a secret, and for a field that the item lacks. */
  plain(path: string): string;
  /** The values, for the frame at `url`, which the caller has checked against `uris`. Asks `decide` again. */
  release(paths: string[], url: string): Promise<Record<string, string>>;
}

/** A restricted fill needs the server's recent word that the member still has the item. */
async function requireRecentSync(): Promise<void> {
  const session = await requireSession();
  const before = await vaultAge(session);
  if (before === null || before > FRESH_MS) {
    const patience = new Promise((resolve) => setTimeout(resolve, SYNC_WAIT_MS));
    await Promise.race([catchUp().catch(() => {}), patience]);
  }
  const age = await vaultAge(session);
  if (age === null) throw new Problem('gate_clockSetBack');
  const { offlineLimitDays } = await getSettings();
  if (age > Math.max(offlineLimitDays * DAY_MS, FRESH_MS))
    throw new Problem('gate_offlineTooLong', { count: offlineLimitDays });
}

/** What the destination was checked against. */
const termsOf = (item: OpenItem) =>
  JSON.stringify([item.summary.restricted, item.content?.uris, item.cipher.revisionDate]);

/** Throws, and records, whatever stands in the way of filling this item anywhere. */
export async function prepareFill(id: string): Promise<FillTicket> {
  try {
    if ((await requireVault()).summary(id).restricted) await requireRecentSync();
    // The sync may have taken the item away.
    (await requireVault()).summary(id);
  } catch (refusal) {
    await recordRefusal(id, 'fill', refusal);
    throw refusal;
  }
  const planned = await authorise(id, 'fill');
  const { content, summary } = planned;
  if (!content) throw new Problem('rule_broken');

  let logged = false;
  async function release(paths: string[], url: string): Promise<Record<string, string>> {
    const item = await authorise(id, 'fill');
    if (termsOf(item) !== termsOf(planned)) throw new Problem('gate_itemChanged');
    const values = Object.fromEntries(paths.map((path) => [path, takeField(item, 'fill', path)]));
    // A fill that spans frames is one fill.
    if (!logged) {
      logged = true;
      await Promise.all([recordUse(item, 'fill', { host: URL.parse(url)?.host }), markUsed(id)]);
    }
    return values;
  }

  const { name, type, restricted, hasPassword, hasCode } = summary;
  const plain = (path: string) => readPlain(content, path);
  return {
    id,
    name,
    type,
    restricted,
    hasPassword,
    hasCode,
    uris: content.uris,
    fields: fieldsOf(content),
    plain,
    release,
  };
}

/** Where an item may go: its addresses, and the rules they are read by. */
export interface ItemAddresses {
  uris: SavedUri[];
  rules: MatchRules;
}

/** A reason not to fill. With a `question`, the member may overrule it for an unrestricted item. */
export interface Objection {
  refusal: Phrase;
  question?: Phrase;
}

export interface FillTarget {
  url: string;
  /** The document's real origin, which a sandbox makes 'null'. */
  origin: string;
  /** The addresses of the frames around it, the nearest first. */
  ancestors: string[];
  destinations: FormTarget[];
}

/** For messages: the host of a web address, and the scheme of any other. */
export function hostIn(url: string): string {
  return parseWebUrl(url)?.host ?? url.replace(/:.*/s, ':');
}

export function matchesItem({ uris, rules }: ItemAddresses, url: string): boolean {
  return uris.some((saved) => matchAddress(saved, url, rules) !== null);
}

function savedWithHttp({ uris, rules }: ItemAddresses, url: string): boolean {
  return matchesItem({ uris: uris.filter(allowsHttp), rules }, url);
}

/** Whether a secret may travel to `url` from a page at `pageUrl`. A private host is no excuse to leave https. */
export function isSafeTransport(addresses: ItemAddresses, url: string, pageUrl: string): boolean {
  const target = parseWebUrl(url);
  if (target?.protocol !== 'http:' || savedWithHttp(addresses, url)) return true;
  return pageUrl.startsWith('http:') && isPrivateHost(target.hostname);
}

export function hasOwnOrigin({ url, origin }: Pick<FillTarget, 'url' | 'origin'>): boolean {
  return parseWebUrl(url)?.origin === origin;
}

function frameObjection(addresses: ItemAddresses, { url, ancestors }: FillTarget): Objection | null {
  const host = hostIn(url);
  if (!matchesItem(addresses, url)) {
    if (ancestors.length === 0) return { refusal: { key: 'fill_noMatch', params: { host } } };
    const refusal: Phrase = { key: 'fill_foreignFrame', params: { host } };
    const framedByItem = ancestors.some((ancestor) => matchesItem(addresses, ancestor));
    return framedByItem
      ? { refusal, question: { key: 'fill_askForeignFrame', params: { host } } }
      : { refusal };
  }
  const stranger = ancestors.find(
    (ancestor) => !matchesItem(addresses, ancestor) && !isSameSite(ancestor, url),
  );
  if (stranger === undefined) return null;
  const params = { host, parent: hostIn(stranger) };
  return {
    refusal: { key: 'fill_foreignParent', params },
    question: { key: 'fill_askForeignParent', params },
  };
}

function transportObjection(addresses: ItemAddresses, { url, destinations }: FillTarget): Objection | null {
  if (!isSafeTransport(addresses, url, url)) {
    const params = { host: hostIn(url) };
    return { refusal: { key: 'fill_httpPage', params }, question: { key: 'fill_askHttpPage', params } };
  }
  const page = parseWebUrl(url)?.origin;
  const unsafe = destinations.find(
    ({ action }) => parseWebUrl(action)?.origin !== page && !isSafeTransport(addresses, action, url),
  );
  if (!unsafe) return null;
  const params = { host: hostIn(unsafe.action) };
  return { refusal: { key: 'fill_httpForm', params }, question: { key: 'fill_askHttpForm', params } };
}

/** A form that names no method passes: scripts send most of them, and the page script stops the rest. */
export function sendsByGet(destinations: FormTarget[]): boolean {
  return destinations.some(
    ({ action, method }) => !/^(post|dialog|)$/i.test(method) && !/^javascript:/i.test(action),
  );
}

/** Every reason not to put a login's secret in this place. None means that it may go there. */
export function objectionsTo(addresses: ItemAddresses, place: FillTarget): Objection[] {
  if (!hasOwnOrigin(place)) return [{ refusal: { key: 'fill_sandboxed' } }];
  const byGet: Objection | null = sendsByGet(place.destinations)
    ? { refusal: { key: 'fill_getForm' } }
    : null;
  return [frameObjection(addresses, place), transportObjection(addresses, place), byGet].filter(
    (objection) => objection !== null,
  );
}

export type FillMethod = 'plain' | 'guarded' | 'sealed';

/** An entry is a host, with a port if only that port is meant. `*.example.com` is every host under it. */
function listsHost(entries: string[], url: string): boolean {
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

/** How a login's secrets travel to this page. Throws when policy asks for what this build lacks. */
export function methodFor(
  restricted: boolean,
  url: string,
  policy: Pick<Settings, 'requireSealedFill' | 'guardedFillHosts'>,
): FillMethod {
  if (!restricted) return 'plain';
  if (import.meta.env.MODE === 'managed')
    return listsHost(policy.guardedFillHosts, url) ? 'guarded' : 'sealed';
  if (policy.requireSealedFill) throw new Problem('fill_sealedRequired');
  return 'guarded';
}
