// From the member sending a form to the offer: the login is kept, and the tab is watched for the site's answer.
import { siteOf } from '../../core/address/site.ts';
import type { PageLook, Submission } from '../../core/listener-protocol.ts';
import { t } from '../../locales/t.ts';
import { type Frame, listFrames } from '../../platform/frames.ts';
import { tabState } from '../../platform/tab-state.ts';
import { hadRestrictedFill } from '../gate/capture.ts';
import { judgeTypedLogin } from '../gate/typed-login.ts';
import { getVault } from '../sync/vault.ts';
import { addButtons, askListener } from './listener.ts';
import { changeOffers, dropOffers, type Offer, readOffers, type Watch } from './offers.ts';
import { complaintsIn, formOnView, outcomeOf } from './outcome.ts';
import type { OfferingPage } from './pages.ts';
import { intentOf, passwordBoxesOf, typedLoginOf, usernameOf } from './read-form.ts';
import { seal } from './record.ts';

/** Long enough for a captcha. */
const ANSWER_MS = 60_000;
/** For so long after the offer, its notice follows the tab to new pages, and a late refusal takes it back. */
const AFTER_MS = 20_000;
const STEP_MS = 5 * 60_000;
const pauseBefore = (look: number) => (look < 10 ? 350 : 1000);

/** What an earlier step of a login was sent with. */
const usernames = tabState<{ site: string | null; username: string; at: number }>('username');

async function usernameOfStep({ tabId, url }: OfferingPage): Promise<string> {
  const step = await usernames.read(tabId);
  return step?.site === siteOf(url.href) && Date.now() - step.at < STEP_MS ? step.username : '';
}

/** Without the tab's login that still waits for its answer. An offer that was made stays, and is watched no more. */
const withoutWatchOf = (tabId: number, offers: Offer[]) =>
  offers.flatMap((offer) =>
    offer.tabId !== tabId ? offer : offer.made ? { ...offer, watch: undefined } : [],
  );

/** The member went elsewhere, so the tab's next page is not the site's answer. */
export function abandonLogin(tabId: number): Promise<void> {
  return changeOffers((offers) => withoutWatchOf(tabId, offers));
}

export async function noteSubmission(page: OfferingPage, sent: Submission): Promise<void> {
  const { tabId, frameId, url, inPrivateWindow } = page;
  const site = siteOf(url.href);
  const form = passwordBoxesOf(sent.boxes, sent.by === 'link' ? '' : sent.wording);
  if (!form) {
    const username = usernameOf(sent.boxes);
    if (username) await usernames.write(tabId, { site, username, at: Date.now() });
    return;
  }
  const intent = intentOf(sent, form.kind);
  if (intent === 'leave') return abandonLogin(tabId);
  const typed = intent && typedLoginOf(sent.boxes, form);
  // There the member could paste a decoy, which would count as typed.
  if (!typed || (await hadRestrictedFill(tabId, url.href))) return;

  const username = typed.username || (form.kind === 'change' ? '' : await usernameOfStep(page));
  const login = { ...typed, username, origin: url.origin, path: url.href.slice(url.origin.length) };
  const verdict = (await getVault()) ? await judgeTypedLogin(login) : 'locked';
  const sealed = verdict && (await seal(login));
  if (!verdict || !sealed) return abandonLogin(tabId);
  const watch: Watch = {
    kind: form.kind,
    loadedAt: sent.loadedAt,
    complaints: complaintsIn(sent.messages),
    frameId,
    site,
    notice: verdict === 'locked' ? verdict : verdict.updates.length > 0 ? 'update' : 'save',
    until: Date.now() + ANSWER_MS,
  };
  const offer = {
    id: crypto.randomUUID(),
    at: Date.now(),
    tabId,
    inPrivateWindow,
    sealed,
    made: false,
    watch,
  };
  // The tab's next page answers this login, and no earlier one.
  await changeOffers((offers) => [offer, ...withoutWatchOf(tabId, offers)]);
  follow(offer.id);
}

/** The form's own frame. Once that is gone: the page, with the site's frames, in which the form may be back. */
async function lookAt(frames: Frame[], { frameId, site }: Watch): Promise<PageLook | null> {
  const own = frames.find((frame) => frame.frameId === frameId);
  const asked = own
    ? [own]
    : frames.filter(({ parent, inherits, url }) => !parent || (!inherits && siteOf(url) === site));
  const looks = await Promise.all(asked.map((frame) => askListener(frame, 'look', null)));
  const [look] = looks;
  if (!look) return null;
  const all = looks.flatMap((each) => each ?? []);
  return {
    ...look,
    boxes: all.flatMap(({ boxes }) => boxes),
    messages: all.flatMap(({ messages }) => messages),
  };
}

async function watchTab(id: string): Promise<void> {
  const update = (change: Partial<Offer>) =>
    changeOffers((offers) => offers.map((offer) => (offer.id === id ? { ...offer, ...change } : offer)));
  // The member may have gone elsewhere during a look, and then that page is not the site's answer.
  const drop = () => dropOffers((offer) => offer.id === id && offer.watch !== undefined);
  let acceptedIn: number | undefined;
  let noticeIn: string | undefined;
  for (let look = 0; ; look++) {
    await new Promise((resolve) => setTimeout(resolve, pauseBefore(look)));
    const { tabId = -1, made, watch } = (await readOffers()).find((offer) => offer.id === id) ?? {};
    if (!watch) return;
    const frames = await listFrames(tabId);
    const [top] = frames;
    if (!top || Date.now() > watch.until) return made ? update({ watch: undefined }) : drop();
    const page = await lookAt(frames, watch);
    if (!page) continue;

    const outcome = outcomeOf(watch, page);
    if (made) {
      // A form can hide behind a spinner while its request is under way.
      const isAnswer = acceptedIn === page.loadedAt || acceptedIn === watch.loadedAt;
      const isBack = watch.kind === 'login' && formOnView(page, 'login') !== null;
      if (isBack || (isAnswer && outcome === 'refused')) return drop();
    } else if (outcome === 'refused') return drop();
    else {
      // It takes two looks, since a page may draw its form or its complaint a moment after it loads.
      const isSettled = outcome === 'accepted' && acceptedIn === page.loadedAt;
      acceptedIn = outcome === 'accepted' ? page.loadedAt : undefined;
      if (!isSettled) continue;
      await update({ made: true, watch: { ...watch, until: Date.now() + AFTER_MS } });
    }
    if (noticeIn === (top.documentId ?? top.url)) continue;
    noticeIn = top.documentId ?? top.url;
    await addButtons(top);
    await askListener(top, 'showOffer', [t(`save_notice_${watch.notice}`), t('save_noticeClose')]);
  }
}

function follow(id: string): void {
  // It fails only when the session ends meanwhile, and the offer with it.
  watchTab(id).catch(() => {});
}

/** For a worker that has just started: the one before it may have stopped in mid-watch. */
export async function resumeWatches(): Promise<void> {
  for (const { id, watch } of await readOffers()) if (watch) follow(id);
}
