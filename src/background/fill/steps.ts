import browser from 'webextension-polyfill';
import { matchesItem } from '../../core/address/match.ts';
import type { SavedUri } from '../../core/address/saved.ts';
import { namesPassword } from '../../core/keywords/password-name.ts';
import {
  CODE,
  type NamedField,
  PASSWORD,
  type Slot,
  USERNAME,
  type Wanted,
} from '../../core/page-protocol.ts';
import { isWebFrame, listFrames } from '../../platform/frames.ts';
import { askFrame, askScript } from '../../platform/page-script.ts';
import { tabState } from '../../platform/tab-state.ts';
import type { FillTicket } from '../gate/fill-conditions.ts';
import { addressesOf } from '../sync/vault.ts';

/** Whether the slot takes a secret. The current one-time code is none. */
export function isSecretSlot(ticket: FillTicket, slot: Slot): boolean {
  return slot === PASSWORD || ticket.fields.some(({ path, secret }) => secret && path === slot);
}

/** The custom fields that have a name and something to type. */
export function namedFields({ fields, restricted }: FillTicket): NamedField[] {
  const holds = (target: string) => fields.some(({ path }) => path === target);
  return fields.flatMap(({ path, name, secret, value, linkedTo }) => {
    if (!name || value === '' || (linkedTo && !holds(linkedTo))) return [];
    const ownStep = /pin/i.test(name) || !namesPassword(name);
    return { slot: path, name, secret, masked: secret && restricted, ownStep, link: linkedTo };
  });
}

/**
 * The boxes that a login has values for. Once the password is in, only a one-time code or a hidden
 * field can follow: a login form that comes back has failed, and trying again could lock the account.
 */
export function stillWanted(ticket: FillTicket, done: Slot[], sure: boolean): Wanted {
  const slots = [
    ...(ticket.username() ? [USERNAME] : []),
    ...(ticket.hasPassword ? [PASSWORD] : []),
    ...(ticket.hasCode ? [CODE] : []),
  ];
  const custom = namedFields(ticket);
  const beforePassword = [
    USERNAME,
    ...custom.flatMap(({ slot, secret, link }) => (secret && !link ? [] : slot)),
  ];
  return { slots, custom, done: done.includes(PASSWORD) ? [...done, ...beforePassword] : done, sure };
}

function wantsNothing({ slots, custom, done = [] }: Wanted): boolean {
  return [...slots, ...custom.map(({ slot }) => slot)].every((slot) => done.includes(slot));
}

/** How long a fill waits for the login's next step. */
const STEP_MS = 60_000;

/** How far one fill has come. */
export interface Progress {
  id: string;
  done: Slot[];
  /** The questions that the member has answered. */
  confirmed: string;
  dryRun: boolean;
  /** The member asked Keyveil to send each step too. */
  signIn: boolean;
}

interface WaitingFill extends Progress {
  wanted: Wanted;
  /** Only for choosing the frames to watch: each step is judged by the item as it is then. */
  uris: SavedUri[];
  restricted: boolean;
  until: number;
}

const waiting = tabState<WaitingFill>('steps');

// A new tab's first reply can come before the worker has learnt the tab's id.
let opening: Promise<unknown> | undefined;

export async function waitingFill(tabId: number): Promise<WaitingFill | undefined> {
  await opening;
  const fill = await waiting.read(tabId);
  return fill && Date.now() < fill.until ? fill : undefined;
}

export async function awaitsPassword(tabId: number): Promise<boolean> {
  const { wanted, done = [] } = (await waitingFill(tabId)) ?? {};
  const secrets = [
    PASSWORD,
    CODE,
    ...(wanted?.custom ?? []).flatMap(({ slot, secret }) => (secret ? slot : [])),
  ];
  return wanted?.slots.includes(PASSWORD) === true && !done.some((slot) => secrets.includes(slot));
}

/** Has each frame that the waiting fill's item matches look out for the next step. */
export async function watchForStep(tabId: number): Promise<void> {
  const fill = await waitingFill(tabId);
  if (!fill) return;
  const addresses = await addressesOf(fill.uris, fill.restricted);
  const watch = { wanted: fill.wanted, ms: Math.max(0, fill.until - Date.now()) };
  const frames = (await listFrames(tabId)).filter(
    (frame) =>
      isWebFrame(frame) &&
      (matchesItem(addresses, frame.url) || fill.confirmed.includes(`"${new URL(frame.url).host}"`)),
  );
  await Promise.all(frames.map((frame) => askFrame(frame, 'watchSteps', watch)));
}

export async function endSteps(tabId: number): Promise<void> {
  if (!(await waiting.read(tabId))) return;
  await waiting.clear(tabId);
  for (const frame of await listFrames(tabId)) void askScript(frame, 'watchSteps', null);
}

export async function awaitStep(tabId: number, ticket: FillTicket, progress: Progress): Promise<void> {
  const wanted = stillWanted(ticket, progress.done, true);
  if (wantsNothing(wanted)) return endSteps(tabId);
  const {
    addresses: { uris },
    restricted,
  } = ticket;
  await waiting.write(tabId, { ...progress, wanted, uris, restricted, until: Date.now() + STEP_MS });
  watchForStep(tabId).catch(() => endSteps(tabId));
}

/** Opens a tab in which a fill waits for its first step. */
export async function openWaiting(url: string, ticket: FillTicket, dryRun: boolean): Promise<void> {
  const progress = { id: ticket.id, done: [], confirmed: '', dryRun, signIn: false };
  const opened = browser.tabs.create({ url }).then(({ id = -1 }) => awaitStep(id, ticket, progress));
  opening = opened.catch(() => {});
  await opened;
}
