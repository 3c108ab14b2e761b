// The logins that wait to be saved. They are in session memory, which outlives a lock and the worker, and each
// is encrypted so that only the unlocked vault opens it.
import { Problem } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import { OUTLIVES_LOCK, sessionStore } from '../../platform/session-store.ts';
import { readAccount } from '../account/record.ts';
import { judgeTypedLogin } from '../gate/typed-login.ts';
import { requireVault } from '../sync/vault.ts';
import { askListener } from './listener.ts';
import type { OfferView } from './messages.ts';
import type { SentForm } from './outcome.ts';
import type { TypedLogin } from './read-form.ts';
import { isNever, unseal } from './record.ts';

const ENTRY = `${OUTLIVES_LOCK}offers`;
const MOST_OFFERS = 10;
const KEPT_MS = 86_400_000;

export interface OfferedLogin extends TypedLogin {
  origin: string;
  /** The rest of the page's address, for matching only: it can hold a token. */
  path: string;
}

/** Where to look for the site's answer, and until when. */
export interface Watch extends SentForm {
  frameId: number;
  site: string | null;
  /** What the notice says. */
  notice: 'save' | 'update' | 'locked';
  until: number;
}

export interface Offer {
  id: string;
  at: number;
  tabId: number;
  inPrivateWindow: boolean;
  /** An `OfferedLogin`. */
  sealed: string;
  /** False until the site has taken the login. Till then the member is shown nothing. */
  made: boolean;
  watch?: Watch;
}

/** Newest first. */
export async function readOffers(): Promise<Offer[]> {
  return (await sessionStore.get<Offer[]>(ENTRY)) ?? [];
}

export function changeOffers(change: (offers: Offer[]) => Offer[]): Promise<void> {
  return navigator.locks.request(ENTRY, async () => {
    const before = await readOffers();
    // Work that was under way at sign-out must leave nothing behind.
    const offers = (await readAccount()) ? change(before).slice(0, MOST_OFFERS) : [];
    if (JSON.stringify(offers) === JSON.stringify(before)) return;
    await sessionStore.set(ENTRY, offers.length > 0 ? offers : undefined);
    announce('offers');
  });
}

/** Also takes their notices out of the pages. */
export async function dropOffers(which: (offer: Offer) => boolean): Promise<void> {
  await changeOffers((offers) => {
    for (const { tabId, watch } of offers.filter((offer) => offer.made && which(offer)))
      if (watch) void askListener({ tabId, frameId: 0, documentId: undefined }, 'showOffer', []);
    return offers.filter((offer) => !which(offer));
  });
}

/** Judged anew each time, by the vault as it is now. Null when there is nothing to offer any more. */
async function open({ id, at, inPrivateWindow, sealed }: Offer) {
  const login = Date.now() - at < KEPT_MS && (await unseal<OfferedLogin>(sealed));
  if (!login || (await isNever(new URL(login.origin).hostname))) return null;
  const verdict = await judgeTypedLogin(login);
  const { origin, username, password } = login;
  return verdict && { password, view: { id, inPrivateWindow, origin, username, ...verdict } };
}

/** The tab's own first, then the newest. Drops those that are stale, or that a later one for that login replaces. */
export async function listOffers(tabId?: number): Promise<OfferView[]> {
  const made = (await readOffers()).filter((offer) => offer.made);
  if (made.length === 0) return [];
  await requireVault();
  const views: OfferView[] = [];
  for (const offer of made) {
    const { view } = (await open(offer)) ?? {};
    const isRepeat = views.some(
      ({ origin, username }) => origin === view?.origin && username === view.username,
    );
    if (view && !isRepeat) views.push(view);
    else await dropOffers(({ id }) => id === offer.id);
  }
  const isOwn = (view: OfferView) => made.some((offer) => offer.id === view.id && offer.tabId === tabId);
  return views.toSorted((one, other) => Number(isOwn(other)) - Number(isOwn(one)));
}

/** Throws when the offer has gone, or would not be made now. */
export async function requireOffer(id: string): Promise<{ password: string; view: OfferView }> {
  await requireVault();
  const offer = (await readOffers()).find((each) => each.made && each.id === id);
  const opened = offer && (await open(offer));
  if (!opened) throw new Problem('save_gone');
  return opened;
}
