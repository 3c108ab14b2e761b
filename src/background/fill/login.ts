import { parseWebUrl } from '../../core/address/site.ts';
import { type FillEntry, PASSWORD, type Slot, USERNAME } from '../../core/page-protocol.ts';
import { Problem } from '../../core/problem.ts';
import { ancestorsOf, type Frame } from '../../platform/frames.ts';
import { getSettings } from '../account/settings.ts';
import {
  type FillMethod,
  type FillTicket,
  isSafeTransport,
  type ItemAddresses,
  matchesItem,
  methodFor,
  objectionsTo,
} from '../gate/fill-conditions.ts';
import { checkBrowserSaving } from '../guard/browser-saving.ts';
import { guardFill } from '../guard/echo.ts';
import { endInterception } from '../sealed/interception.ts';
import { beginSealedFill } from '../sealed/sealed-fill.ts';
import { noteRestrictedFill } from './capture.ts';
import { chooseFrame, openQuestion, type SurveyedFrame } from './choose-frame.ts';
import { addressesOf } from './matches.ts';
import type { FillResult } from './messages.ts';
import { notify } from './notices.ts';
import { askScript } from './page-script.ts';
import { awaitStep, endSteps, isSecretSlot, type Progress, stillWanted } from './steps.ts';

interface Delivery extends SurveyedFrame {
  ticket: FillTicket;
  addresses: ItemAddresses;
  /** Every frame of the tab. */
  frames: Frame[];
  /** An admin's trial: sealed and submitted, whatever the item and the settings. */
  dryRun: boolean;
}

/** The origins that may show the value next, among those that the item could be filled in. */
function echoOrigins({ frame, survey, frames, addresses }: Delivery): string[] {
  const originOf = (url: string) => parseWebUrl(url)?.origin ?? 'null';
  const trusted = frames.filter((other) => {
    const ancestors = ancestorsOf(other).map(({ url }) => url);
    return (
      objectionsTo(addresses, { url: other.url, origin: originOf(other.url), ancestors, destinations: [] })
        .length === 0
    );
  });
  const actions = survey.destinations
    .map(({ action }) => action)
    .filter((action) => matchesItem(addresses, action) && isSafeTransport(addresses, action, frame.url));
  return [...new Set([frame.url, ...actions, ...trusted.map(({ url }) => url)].map(originOf))];
}

async function entriesFor(delivery: Delivery, method: FillMethod, username: string): Promise<FillEntry[]> {
  const { ticket, frame, survey } = delivery;
  const secrets = survey.slots.filter((slot) => isSecretSlot(ticket, slot));
  const sealed = import.meta.env.MODE === 'managed' && method === 'sealed' && secrets.length > 0;
  const open = survey.slots.filter((slot) => !sealed || !secrets.includes(slot));
  const values = await ticket.release(open, frame.url);
  const entries = open.map((slot): FillEntry => {
    const value = values[slot] ?? '';
    if (!secrets.includes(slot)) return { slot, value, care: 'plain' };
    if (method !== 'plain') return { slot, value, care: 'guarded' };
    return { slot, value, care: slot.startsWith('login.') ? 'masked' : 'plain' };
  });
  if (sealed) entries.push(...(await beginSealedFill(delivery, secrets)));

  const guarded = entries.filter(({ care, value }) => care === 'guarded' && value).map(({ value }) => value);
  if (guarded.length > 0) {
    const origins = echoOrigins(delivery);
    await noteRestrictedFill(frame.tabId, origins);
    await guardFill(frame, origins, { values: guarded, username });
  }
  // Secrets go last: a page may sign in as soon as it has one.
  const rank = ({ care }: FillEntry) => Number(care !== 'plain');
  return entries.filter(({ value }) => value).sort((one, other) => rank(one) - rank(other));
}

/**
 * Releases the values for a frame that has passed every check, and has the page script type them.
 * Null when the form changed before a secret went in.
 */
export async function deliver(delivery: Delivery): Promise<{ method: FillMethod; written: Slot[] } | null> {
  const { ticket, frame, survey, dryRun } = delivery;
  const settings = await getSettings();
  const method = dryRun ? 'sealed' : methodFor(ticket.restricted, frame.url, settings);
  if (method === 'guarded') await checkBrowserSaving();
  const username = ticket.plain(USERNAME);
  const entries = await entriesFor(delivery, method, username);
  const submit =
    survey.sure &&
    survey.unmasked.length === 0 &&
    (dryRun || (ticket.restricted && settings.submitAfterFill));
  const written = await askScript(frame, 'put', { token: survey.token, entries, username, submit });
  const missed = entries.some(({ slot, care }) => care !== 'plain' && !written?.includes(slot));
  if (import.meta.env.MODE === 'managed' && missed) await endInterception(frame.tabId);
  if (!written?.length) throw new Problem('fill_pageChanged');
  return missed ? null : { method, written };
}

/** Fills the step that these frames show, with every check. Null when they show none. `again` is for a second try. */
export async function fillStep(
  ticket: FillTicket,
  frames: Frame[],
  progress: Progress,
  byHand: boolean,
  again?: Frame,
): Promise<FillResult | null> {
  const addresses = await addressesOf(ticket);
  // A password step often has a box for the username again.
  const done = progress.done.filter((slot) => slot !== USERNAME);
  const choice = await chooseFrame(again ? [again] : frames, addresses, stillWanted(ticket, done, !byHand));
  if (again && !choice?.survey.slots.some((slot) => isSecretSlot(ticket, slot)))
    throw new Problem('fill_pageChanged');
  if (!choice) return null;
  const { frame, survey } = choice;
  const [unmasked] = survey.unmasked;
  if (survey.slots.every((slot) => progress.done.includes(slot))) {
    if (unmasked !== undefined) throw new Problem('fill_fieldUnmasked', { name: unmasked });
    return null;
  }
  const asking = openQuestion(choice, ticket.restricted, progress.confirmed);
  if (asking) return { status: 'confirm', ...asking };

  const delivered = await deliver({ ticket, addresses, frames, frame, survey, dryRun: progress.dryRun });
  if (!delivered && again) throw new Problem('fill_pageChanged');
  // Some forms draw their password input anew, or pick their destination, once they have the username.
  if (!delivered) return fillStep(ticket, frames, progress, byHand, frame);
  const { method, written } = delivered;
  // A lone text box may have been the wrong one, so the real username step is still to come.
  const filled = written.filter((slot) => survey.sure || slot !== USERNAME);
  const lastStep = progress.dryRun && written.includes(PASSWORD);
  if (lastStep) await endSteps(frame.tabId);
  else await awaitStep(frame.tabId, ticket, { ...progress, done: [...progress.done, ...filled] });
  if (unmasked !== undefined)
    await notify(frame.tabId, { key: 'fill_fieldUnmasked', params: { name: unmasked } });
  return { status: 'filled', method };
}
