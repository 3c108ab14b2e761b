import { getSettings } from '../account/settings.ts';
import { parseWebUrl } from '../address/site.ts';
import type { FillTicket } from '../gate/release.ts';
import { Problem } from '../locales/phrase.ts';
import { type Entry, type Slot, USERNAME } from '../page/protocol.ts';
import { checkBrowserSaving } from './browser-saving.ts';
import { noteRestrictedFill } from './capture.ts';
import type { Found } from './choose.ts';
import { coverEcho } from './echo.ts';
import { ancestorsOf, type Frame } from './frames.ts';
import { askScript } from './ask-page.ts';
import { type FillMethod, methodFor } from './method.ts';
import { isSecretSlot } from './plan.ts';
import { sealSlots } from './sealed/seal-slots.ts';
import { endSeal } from './sealed/sessions.ts';
import { doubtsAbout, isSafeTransport, type Reach, reaches } from './trust.ts';

interface Delivery extends Found {
  ticket: FillTicket;
  reach: Reach;
  /** Every frame of the tab. */
  frames: Frame[];
  /** An admin's trial: sealed and submitted, whatever the item and the settings. */
  trial: boolean;
}

/** The origins that may show the value next, among those that the item could be filled in. */
function echoOrigins({ frame, survey, frames, reach }: Delivery): string[] {
  const originOf = (url: string) => parseWebUrl(url)?.origin ?? 'null';
  const trusted = frames.filter((other) => {
    const ancestors = ancestorsOf(other).map(({ url }) => url);
    return (
      doubtsAbout(reach, { url: other.url, origin: originOf(other.url), ancestors, destinations: [] })
        .length === 0
    );
  });
  const actions = survey.destinations
    .map(({ action }) => action)
    .filter((action) => reaches(reach, action) && isSafeTransport(reach, action, frame.url));
  return [...new Set([frame.url, ...actions, ...trusted.map(({ url }) => url)].map(originOf))];
}

async function entriesFor(delivery: Delivery, method: FillMethod, username: string): Promise<Entry[]> {
  const { ticket, frame, survey } = delivery;
  const secrets = survey.slots.filter((slot) => isSecretSlot(ticket, slot));
  const sealed = import.meta.env.MODE === 'managed' && method === 'sealed' && secrets.length > 0;
  const open = survey.slots.filter((slot) => !sealed || !secrets.includes(slot));
  const values = await ticket.release(open, frame.url);
  const entries = open.map((slot): Entry => {
    const value = values[slot] ?? '';
    if (!secrets.includes(slot)) return { slot, value, care: 'plain' };
    if (method !== 'plain') return { slot, value, care: 'guarded' };
    return { slot, value, care: slot.startsWith('login.') ? 'masked' : 'plain' };
  });
  if (sealed) entries.push(...(await sealSlots(delivery, secrets)));

  const guarded = entries.filter(({ care, value }) => care === 'guarded' && value).map(({ value }) => value);
  if (guarded.length > 0) {
    const origins = echoOrigins(delivery);
    await noteRestrictedFill(frame.tabId, origins);
    await coverEcho(frame, origins, { values: guarded, username });
  }
  // Secrets go last: a page may sign in as soon as it has one.
  const rank = ({ care }: Entry) => Number(care !== 'plain');
  return entries.filter(({ value }) => value).sort((one, other) => rank(one) - rank(other));
}

/**
 * Releases the values for a frame that has passed every check, and has the page script type them.
 * Null when the form changed before a secret went in.
 */
export async function deliver(delivery: Delivery): Promise<{ method: FillMethod; written: Slot[] } | null> {
  const { ticket, frame, survey, trial } = delivery;
  const settings = await getSettings();
  const method = trial ? 'sealed' : methodFor(ticket.restricted, frame.url, settings);
  if (method === 'guarded') await checkBrowserSaving();
  const username = ticket.plain(USERNAME);
  const entries = await entriesFor(delivery, method, username);
  const submit =
    survey.sure && survey.unmasked.length === 0 && (trial || (ticket.restricted && settings.submitAfterFill));
  const written = await askScript(frame, 'put', { token: survey.token, entries, username, submit });
  const missed = entries.some(({ slot, care }) => care !== 'plain' && !written?.includes(slot));
  if (import.meta.env.MODE === 'managed' && missed) await endSeal(frame.tabId);
  if (!written?.length) throw new Problem('fill_pageChanged');
  return missed ? null : { method, written };
}
