import { type ItemAddresses, matchesItem } from '../../core/address/match.ts';
import { allowsHttp, listsHost, parseSaved } from '../../core/address/saved.ts';
import { hostIn, isPrivateHost, isSameSite, parseWebUrl } from '../../core/address/site.ts';
import type { FieldValue } from '../../core/item/secret.ts';
import { type FormTarget, USERNAME } from '../../core/page-protocol.ts';
import { type Phrase, Problem, type TextParams } from '../../core/problem.ts';
import type { Settings } from '../../core/settings/choices.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import type { TextKey } from '../../locales/keys.ts';
import { turnBrowserSavingOff } from '../../platform/browser-saving.ts';
import { isPrivateTab } from '../../platform/frames.ts';
import { requireSession } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { recordRefusal } from '../activity/activity.ts';
import { recordUse } from '../activity/event-queue.ts';
import { markUsed } from '../activity/last-used.ts';
import type { FillQuestion } from '../fill/messages.ts';
import { vaultAge } from '../sync/freshness.ts';
import { addressesOf, requireVault } from '../sync/vault.ts';
import { awaitPushes, confirmWithServer, FRESH_MS } from './ask-server.ts';
import { authorise, type OpenItem } from './authorise.ts';
import { fieldsOf, type FieldView } from './item-view.ts';
import { readField } from './read-field.ts';

// The conditions of a fill, in the order in which they are checked. A value is released only through a
// `FillPermit`, and only this file makes one. The last condition can be checked only in the page, just before
// the write (page/fill.ts): the box is still a visible password input, its form is unchanged, and the guard is there.

/** An item that may be filled somewhere. It holds no secret. */
export interface FillTicket extends Pick<
  ItemSummary,
  'id' | 'type' | 'restricted' | 'hasPassword' | 'hasCode'
> {
  addresses: ItemAddresses;
  /** The type's fields that have a value (their `name` is null), then the custom ones. */
  fields: FieldView[];
  /** Empty when it does not decrypt. */
  username(): string;
  /** The state of the item that the conditions were checked against. */
  version: string;
  revision: unknown;
  /** Whether the fill is in the activity list. One that takes a second try is still one fill. */
  recorded: boolean;
  inPrivateWindow: boolean;
}

/** Leave to fill one place. */
export interface FillPermit {
  method: FillMethod;
  release(paths: string[]): Promise<Record<string, FieldValue>>;
}

export type FillMethod = 'plain' | 'guarded' | 'sealed';

/** A document that shows a form. */
export interface FillTarget {
  url: string;
  /** The document's real origin, which a sandbox makes 'null'. */
  origin: string;
  /** The addresses of the frames around it, the nearest first. */
  ancestors: string[];
  destinations: FormTarget[];
  savesPassword?: boolean;
}

/** A reason not to fill. With a `question`, the member may overrule it for an unrestricted item. */
export interface Objection {
  refusal: Phrase;
  question?: Phrase;
}

// 1. The item.

/** Throws, and records, whatever stands in the way of filling this item anywhere. */
export async function authoriseFill(id: string, tabId?: number): Promise<FillTicket> {
  try {
    const isRestricted = async () => (await requireVault()).summary(id).restricted;
    if (!(await isRestricted())) await awaitPushes();
    if (await isRestricted()) await requireRecentRights(id);
    // The sync may have taken the item away.
    (await requireVault()).summary(id);
  } catch (refusal) {
    await recordRefusal(id, 'fill', refusal);
    throw refusal;
  }
  // The member's grant, and the master password again where the item asks for it.
  const item = await authorise(id, 'fill');
  const { content, summary } = item;
  if (!content) throw new Problem('rule_broken');
  return {
    ...summary,
    addresses: await addressesOf(content.uris, summary.restricted),
    fields: fieldsOf(content),
    username: () => content.readPlain(USERNAME),
    version: versionOf(item),
    revision: item.cipher.revisionDate,
    recorded: false,
    inPrivateWindow: tabId !== undefined && (await isPrivateTab(tabId)),
  };
}

const DAY_MS = 86_400_000;

/** If the server does not answer in time, the stored rights hold up to the offline limit. */
async function requireRecentRights(id: string): Promise<void> {
  await confirmWithServer(id);
  const age = await vaultAge(await requireSession());
  if (age === null) throw new Problem('gate_clockSetBack');
  const { offlineLimitDays } = await getSettings();
  if (age > Math.max(offlineLimitDays * DAY_MS, FRESH_MS))
    throw new Problem('gate_offlineTooLong', { count: offlineLimitDays });
}

// 2. The place: a login form, an HTTP Basic challenge or a card form.

/** `confirmed` holds the member's answers so far. An admin's dry run is sealed, whatever the settings. */
export async function permitLogin(
  ticket: FillTicket,
  target: FillTarget,
  { confirmed, dryRun }: { confirmed: string; dryRun: boolean },
): Promise<FillPermit | FillQuestion> {
  const objections = objectionsTo(ticket.addresses, target);
  // A restricted member can overrule nothing.
  const final = objections.find(({ question }) => ticket.restricted || !question);
  if (final) throw new Problem(final.refusal.key, final.refusal.params);
  // A site can show a saved password later.
  if (ticket.restricted && target.savesPassword) throw new Problem('fill_notLogin');
  // An answer is tied to the hosts that its question named.
  const answers = confirmed.split('\n');
  const question = objections.find((each) => !answers.includes(JSON.stringify(each.question)))?.question;
  if (question) return { status: 'confirm', question, token: `${confirmed}\n${JSON.stringify(question)}` };
  return permitFor(ticket, target.url, dryRun ? 'sealed' : await chooseMethod(ticket, target.url));
}

/** Every reason not to put a login's secret in this document. None means that it may go there. */
export function objectionsTo(addresses: ItemAddresses, target: FillTarget): Objection[] {
  if (!hasOwnOrigin(target)) return [{ refusal: { key: 'fill_sandboxed' } }];
  const objections = [frameObjection(addresses, target), transportObjection(addresses, target)];
  if (sendsByGet(target)) objections.push({ refusal: { key: 'fill_getForm' } });
  return objections.filter((objection) => objection !== null);
}

export function hasOwnOrigin({ url, origin }: Pick<FillTarget, 'url' | 'origin'>): boolean {
  return parseWebUrl(url)?.origin === origin;
}

/** The item matches the document, and each frame around it matches too or is of the same site. */
function frameObjection(addresses: ItemAddresses, { url, ancestors }: FillTarget): Objection | null {
  const host = hostIn(url);
  const matches = (address: string) => matchesItem(addresses, address);
  if (!matches(url)) {
    if (ancestors.length === 0) return { refusal: { key: 'fill_noMatch', params: { host } } };
    const refusal: Phrase = { key: 'fill_foreignFrame', params: { host } };
    const question: Phrase = { key: 'fill_askForeignFrame', params: { host } };
    return ancestors.some(matches) ? { refusal, question } : { refusal };
  }
  const stranger = ancestors.find((ancestor) => !matches(ancestor) && !isSameSite(ancestor, url));
  if (stranger === undefined) return null;
  return overrulable('fill_foreignParent', 'fill_askForeignParent', { host, parent: hostIn(stranger) });
}

/** Neither the page nor its form goes over plain http. */
function transportObjection(addresses: ItemAddresses, { url, destinations }: FillTarget): Objection | null {
  if (!isSafeTransport(addresses, url, url))
    return overrulable('fill_httpPage', 'fill_askHttpPage', { host: hostIn(url) });
  const page = parseWebUrl(url)?.origin;
  const unsafe = destinations.find(
    ({ action }) => parseWebUrl(action)?.origin !== page && !isSafeTransport(addresses, action, url),
  );
  return unsafe ? overrulable('fill_httpForm', 'fill_askHttpForm', { host: hostIn(unsafe.action) }) : null;
}

function overrulable(refusal: TextKey, question: TextKey, params: TextParams): Objection {
  return { refusal: { key: refusal, params }, question: { key: question, params } };
}

/** Plain http is safe where the item was saved with it. A private host is no excuse to leave https. */
function isSafeTransport({ uris, rules }: ItemAddresses, url: string, pageUrl: string): boolean {
  const target = parseWebUrl(url);
  if (target?.protocol !== 'http:' || matchesItem({ uris: uris.filter(allowsHttp), rules }, url)) return true;
  return pageUrl.startsWith('http:') && isPrivateHost(target.hostname);
}

/** A form that names no method passes: scripts send most of them, and the page script stops the rest. */
function sendsByGet({ destinations }: FillTarget): boolean {
  return destinations.some(
    ({ action, method }) => !/^(post|dialog|)$/i.test(method) && !/^javascript:/i.test(action),
  );
}

/** Whether a request from the page at `pageUrl` may take a secret to `url`. Sealed fill asks for each hop. */
export function mayReceive(addresses: ItemAddresses, url: string, pageUrl: string): boolean {
  return matchesItem(addresses, url) && isSafeTransport(addresses, url, pageUrl);
}

export async function permitBasicAuth(ticket: FillTicket, url: string): Promise<FillPermit> {
  const { origin, protocol, host } = new URL(url);
  // There is no page to look at before answering, so a sibling host or another port will not do.
  const uris = ticket.addresses.uris.filter(({ uri }) => parseSaved(uri, protocol)?.origin === origin);
  const addresses = { ...ticket.addresses, uris };
  if (!matchesItem(addresses, url)) throw new Problem('ways_basicOtherOrigin', { origin });
  if (!isSafeTransport(addresses, url, url)) throw new Problem('fill_httpPage', { host });
  return permitFor(ticket, url, await chooseMethod(ticket, url));
}

/** A card has no address to match. It fills on https, and in another site's frames once the member agrees. */
export function permitCard(
  ticket: FillTicket,
  pageUrl: string,
  targets: FillTarget[],
  confirmed: string,
): FillPermit | FillQuestion {
  const refusal = targets.map(cardRefusal).find(Boolean);
  if (refusal) throw refusal;
  const foreign = targets.filter(({ url }) => !isSameSite(url, pageUrl));
  const hosts = [...new Set(foreign.map(({ url }) => hostIn(url)))].sort().join(', ');
  const question: Phrase = { key: 'fill_askCardFrames', params: { host: hostIn(pageUrl), hosts } };
  const token = JSON.stringify(question);
  if (foreign.length > 0 && confirmed !== token) return { status: 'confirm', question, token };
  return permitFor(ticket, pageUrl, 'plain');
}

export function cardRefusal(target: FillTarget): Problem | null {
  if (!hasOwnOrigin(target)) return new Problem('fill_sandboxed');
  const overHttp =
    [target.url, ...target.ancestors].find((url) => !url.startsWith('https:')) ??
    target.destinations.find(({ action }) => action.startsWith('http:'))?.action;
  if (overHttp !== undefined) return new Problem('fill_cardNeedsHttps', { host: hostIn(overHttp) });
  return sendsByGet(target) ? new Problem('fill_getForm') : null;
}

/** An identity has no address either, and no secret. It fills in another site's frame once the member agrees. */
export function permitIdentity(ticket: FillTicket, pageUrl: string, target: FillTarget, confirmed: string) {
  if (!hasOwnOrigin(target)) throw new Problem('fill_sandboxed');
  const params = { host: hostIn(pageUrl), frame: hostIn(target.url) };
  const [question, token] = [{ key: 'identity_askFrame', params } as const, JSON.stringify(params)];
  if (isSameSite(target.url, pageUrl) || confirmed === token) return permitFor(ticket, pageUrl, 'plain');
  return { status: 'confirm', question, token } satisfies FillQuestion;
}

// 3. The method.

/** A guarded fill needs the browser's password saving off, or settings that do not insist on it. */
async function chooseMethod({ restricted }: FillTicket, url: string): Promise<FillMethod> {
  const settings = await getSettings();
  const method = methodFor(restricted, url, settings);
  if (method === 'guarded' && (await turnBrowserSavingOff()).on && settings.refuseFillWhileBrowserSaves)
    throw new Problem('guard_savingRefused');
  return method;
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

// 4. The release, which sealed fill asks for up to a minute later: the grant holds, and the item is the same.

function permitFor(ticket: FillTicket, url: string, method: FillMethod): FillPermit {
  async function release(paths: string[]): Promise<Record<string, FieldValue>> {
    const item = await authorise(ticket.id, 'fill');
    if (versionOf(item) !== ticket.version) throw new Problem('gate_itemChanged');
    const values = Object.fromEntries(paths.map((path) => [path, readField(item, 'fill', path)]));
    if (!ticket.recorded) {
      ticket.recorded = true;
      const host = ticket.inPrivateWindow ? undefined : URL.parse(url)?.host;
      await Promise.all([recordUse(item, 'fill', { host }), markUsed(ticket.id)]);
    }
    return values;
  }
  return { method, release };
}

function versionOf({ summary, content, cipher }: OpenItem): string {
  return JSON.stringify([summary.restricted, content?.uris, cipher.revisionDate]);
}
