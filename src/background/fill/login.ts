import { parseWebUrl } from '../../core/address/site.ts';
import type { FieldValue } from '../../core/item/secret.ts';
import { CODE, type FillEntry, PASSWORD, type Slot, USERNAME } from '../../core/page-protocol.ts';
import { type Phrase, phraseOf, Problem } from '../../core/problem.ts';
import { ancestorsOf, type Frame } from '../../platform/frames.ts';
import { askScript } from '../../platform/page-script.ts';
import { getSettings } from '../account/settings.ts';
import { noteRestrictedFill } from '../gate/capture.ts';
import { typeIntoPage } from '../gate/exits.ts';
import {
  type FillPermit,
  type FillTicket,
  mayReceive,
  objectionsTo,
  permitLogin,
} from '../gate/fill-conditions.ts';
import { hasSentDecoy, watchRequests } from '../guard/decoys.ts';
import { dropWatchesOf, guardFill } from '../guard/echo.ts';
import { endInterception } from '../sealed/interception.ts';
import { beginSealedFill } from '../sealed/sealed-fill.ts';
import { chooseFrame, type SurveyedFrame } from './choose-frame.ts';
import { copyCode } from './copy-code.ts';
import type { FillResult } from './messages.ts';
import { clearNotice, decoyed, noticeFor, notify } from './notices.ts';
import { nounOf, phraseForGap, withinLimits } from './shortfall.ts';
import { awaitStep, endSteps, isSecretSlot, type Progress, stillWanted } from './steps.ts';

/** One step of a login, in a frame that has passed every condition. */
interface LoginStep extends SurveyedFrame {
  ticket: FillTicket;
  permit: FillPermit;
  /** Every frame of the tab. */
  frames: Frame[];
  /** An admin's dry run of sealed fill, which is always submitted. */
  dryRun: boolean;
  signIn: boolean;
  /** Notes something that this step leaves undone, for the member to be told. */
  warn(phrase: Phrase): void;
}

/** Fills the step that these frames show, with every check. Null when they show none. `again` is for a second try. */
export async function fillStep(
  ticket: FillTicket,
  frames: Frame[],
  progress: Progress,
  byHand: boolean,
  again?: Frame,
): Promise<FillResult | null> {
  // A password step often has a box for the username again.
  const done = progress.done.filter((slot) => slot !== USERNAME);
  const chosen = await chooseFrame(
    again ? [again] : frames,
    ticket.addresses,
    stillWanted(ticket, done, !byHand),
  );
  if (again && !chosen?.survey.slots.some((slot) => isSecretSlot(ticket, slot)))
    throw new Problem('fill_pageChanged');
  if (!chosen) return null;
  const { frame, survey, target } = chosen;
  const [unmasked] = survey.unmasked;
  if (survey.slots.every((slot) => progress.done.includes(slot))) {
    if (unmasked !== undefined) throw new Problem('fill_fieldUnmasked', { name: unmasked });
    return null;
  }
  const permit = await permitLogin(ticket, target, progress);
  if ('question' in permit) return permit;

  if ((await noticeFor(frame.tabId))?.key === 'fill_noPasswordBox') await clearNotice(frame.tabId);
  let missing: Phrase | undefined;
  // Told once the typing is over, since a notice in the page could cover a box.
  const warn = (phrase: Phrase) => void (missing ??= phrase);
  const written = await typeStep({
    ...chosen,
    ticket,
    permit,
    warn,
    frames,
    dryRun: progress.dryRun,
    signIn: progress.signIn,
  });
  if (!written && again) throw new Problem('fill_pageChanged');
  // Some forms draw their password input anew, or pick their destination, once they have the username.
  if (!written) return fillStep(ticket, frames, progress, byHand, frame);
  // A lone text box may have been the wrong one, so the real username step is still to come.
  const filled = written.filter((slot) => survey.sure || slot !== USERNAME);
  const lastStep = progress.dryRun && written.includes(PASSWORD);
  if (lastStep) await endSteps(frame.tabId);
  else await awaitStep(frame.tabId, ticket, { ...progress, done: [...progress.done, ...filled] });
  // Not at an earlier step, after which the code could run out before it is asked for.
  const complete = written.includes(ticket.hasPassword ? PASSWORD : USERNAME) && !progress.dryRun;
  if (complete && ![...progress.done, ...written].includes(CODE)) await copyCode(ticket, frame);
  if (unmasked !== undefined) warn({ key: 'fill_fieldUnmasked', params: { name: unmasked } });
  if (survey.gap) warn(phraseForGap(survey.gap));
  if (missing) await notify(frame.tabId, missing);
  return { status: 'filled', method: permit.method, missing };
}

async function prepareGuardedFill(step: LoginStep, entries: FillEntry<FieldValue>[]): Promise<void> {
  const { ticket, frame, survey } = step;
  const origins = echoOrigins(step);
  // A box's limit can shorten the value.
  const slots = entries.map(({ slot }) => (slot in survey.limits ? `${slot} ${survey.limits[slot]}` : slot));
  const source = { itemId: ticket.id, revision: ticket.revision, slots };
  await noteRestrictedFill(frame.tabId, origins);
  await guardFill(
    frame,
    origins,
    { values: entries.map(({ value }) => value), username: ticket.username() },
    source,
  );
  watchRequests(frame);
  if (step.signIn || (await hasSentDecoy(survey.origin))) await askScript(frame, 'bePatient', null);
  await decoyed.write(frame.tabId, ticket.id);
}

/** Resolves to the slots that the page's script wrote. Null when the form changed before a secret went in. */
async function typeStep(step: LoginStep): Promise<Slot[] | null> {
  const { ticket, frame, survey, dryRun, signIn } = step;
  const { submitAfterFill } = await getSettings();
  const username = ticket.username();
  const entries = await entriesFor(step);
  const guarded = entries.filter(({ care }) => care === 'guarded');
  if (guarded.length > 0) await prepareGuardedFill(step, guarded);
  if (!ticket.restricted) await dropWatchesOf(ticket.id);
  const submit =
    survey.sure &&
    survey.unmasked.length === 0 &&
    (!survey.gap || survey.gap.kind === 'passwordBox' || dryRun) &&
    (dryRun || signIn || (ticket.restricted && submitAfterFill));
  const written = await typeIntoPage(frame, { token: survey.token, entries, username, submit });
  const missed = entries.some(({ slot, care }) => care !== 'plain' && !written.includes(slot));
  if (import.meta.env.MODE === 'managed' && missed) await endInterception(frame.tabId);
  if (written.length === 0) throw new Problem('fill_pageChanged');
  if (!missed && !submit && guarded.length > 0 && (await askScript(frame, 'hasSendButton', null)) === false)
    await notify(frame.tabId, { key: 'guard_sendUnclear' });
  if (missed) return null;
  await warnOfEmptyBoxes(step, entries, written, submit);
  return written;
}

async function warnOfEmptyBoxes(
  { ticket, frame, survey, warn }: LoginStep,
  entries: FillEntry<FieldValue>[],
  written: Slot[],
  submit: boolean,
): Promise<void> {
  // A page that sends a code or a login at once may empty its boxes as it does.
  const emptied = submit || written.includes(CODE) ? [] : await askScript(frame, 'emptySlots', survey.token);
  const slot = survey.slots.find((each) => !written.includes(each) || emptied?.includes(each));
  if (slot === undefined) return;
  const key = entries.some((entry) => entry.slot === slot) ? 'fill_notTaken' : 'fill_itemLacks';
  warn({ key, params: { field: nounOf(ticket, slot) } });
}

/** A damaged authenticator key must not keep the password out of a form that asks for both. */
async function releaseValues(step: LoginStep, slots: Slot[]): Promise<Record<Slot, FieldValue>> {
  const { ticket, survey, warn } = step;
  const permit = withinLimits(ticket, step.permit, survey, warn);
  const others = slots.filter((slot) => slot !== CODE);
  try {
    return await permit.release(slots);
  } catch (error) {
    if (others.length === 0 || others.length === slots.length) throw error;
    const values = await permit.release(others);
    warn(phraseOf(error));
    return values;
  }
}

/** What to type: the item's values, with decoys for its secrets in a sealed fill. */
async function entriesFor(step: LoginStep): Promise<FillEntry<FieldValue>[]> {
  const { ticket, permit, survey } = step;
  const secrets = survey.slots.filter((slot) => isSecretSlot(ticket, slot));
  const sealed = import.meta.env.MODE === 'managed' && permit.method === 'sealed' && secrets.length > 0;
  const typed = survey.slots.filter((slot) => !sealed || !secrets.includes(slot));
  const values = await releaseValues(step, typed);
  const entries = typed.map((slot): FillEntry<FieldValue> => {
    const value = values[slot] ?? '';
    if (!secrets.includes(slot)) return { slot, value, care: 'plain' };
    if (permit.method !== 'plain') return { slot, value, care: 'guarded' };
    return { slot, value, care: slot.startsWith('login.') ? 'masked' : 'plain' };
  });
  if (sealed) {
    // Its secrets are released as the login leaves, when no popup is waiting for an answer.
    const later = withinLimits(ticket, permit, survey, (phrase) => notify(step.frame.tabId, phrase));
    entries.push(...(await beginSealedFill({ ...step, permit: later }, secrets)));
  }
  // Secrets go last: a page may sign in as soon as it has one.
  const rank = ({ care }: FillEntry<FieldValue>) => Number(care !== 'plain');
  return entries.filter(({ value }) => value).sort((one, other) => rank(one) - rank(other));
}

/** The origins that may show the value next, among those that the item could be filled in. */
function echoOrigins({ ticket: { addresses }, frame, survey, frames }: LoginStep): string[] {
  const originOf = (url: string) => parseWebUrl(url)?.origin ?? 'null';
  const trusted = frames.filter((other) => {
    const ancestors = ancestorsOf(other).map(({ url }) => url);
    const target = { url: other.url, origin: originOf(other.url), ancestors, destinations: [] };
    return objectionsTo(addresses, target).length === 0;
  });
  const actions = survey.destinations
    .map(({ action }) => action)
    .filter((action) => mayReceive(addresses, action, frame.url));
  return [...new Set([frame.url, ...actions, ...trusted.map(({ url }) => url)].map(originOf))];
}
