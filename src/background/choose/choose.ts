// "Choose the fields": the boxes that a member clicks in a page become linked and custom fields of the item.
import browser from 'webextension-polyfill';
import { matchesItem } from '../../core/address/match.ts';
import { hostIn } from '../../core/address/site.ts';
import type { Choice, ChosenBox } from '../../core/choose-protocol.ts';
import type { Content } from '../../core/item/content.ts';
import type { FieldRow, RowChanges } from '../../core/item/form.ts';
import { textOrNull } from '../../core/item/json.ts';
import { FieldType, ItemType, LINKED_PATHS } from '../../core/item/types.ts';
import { Problem } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import {
  ANSWER_TIMEOUT_MS,
  type Frame,
  injectScript,
  listFrames,
  withTimeout,
} from '../../platform/frames.ts';
import { askScript } from '../../platform/page-script.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { tabState } from '../../platform/tab-state.ts';
import { saveItem } from '../edit/operations.ts';
import { endSteps } from '../fill/steps.ts';
import { authorise, openItem } from '../gate/authorise.ts';
import { addressesOf } from '../sync/vault.ts';
import type { Proposal } from './messages.ts';

interface Choosing {
  itemId: string;
  /** The frames that were asked. No other is heard. */
  frames: Pick<Frame, 'frameId' | 'url'>[];
  answer?: Choice & { host: string };
}

const choosing = tabState<Choosing>('choosing');

export async function addChooseScript(frame: Frame): Promise<void> {
  await withTimeout(ANSWER_TIMEOUT_MS, injectScript(frame, '/choose.js'));
}

/** Whoever says where the password goes could send it to a box that shows it, so this counts as editing it. */
async function openForChoosing(id: string) {
  const { content, summary, cipher } = await authorise(id, 'editSecret');
  if (content?.type !== ItemType.login) throw new Problem('choose_onlyLogins');
  return { content, summary, revision: textOrNull(cipher.revisionDate) };
}

export async function startChoosing(id: string, tabId: number): Promise<void> {
  const { content, summary } = await openForChoosing(id);
  const addresses = await addressesOf(content.uris, summary.restricted);
  const all = await listFrames(tabId);
  const matching = all.filter(({ url }) => matchesItem(addresses, url));
  if (matching.length === 0) throw new Problem('fill_noMatch', { host: hostIn(all[0]?.url ?? '') });
  await endSteps(tabId);
  const names = content.customFields().map(({ name }) => name);
  const frames = (await allowedFrames(all, matching)).filter((frame) => matching.includes(frame));
  const started = await Promise.all(
    frames.map(async (frame) => {
      await addChooseScript(frame);
      return askScript(frame, 'startChoosing', names);
    }),
  );
  const asked = frames.filter((_, at) => started[at]).map(({ frameId, url }) => ({ frameId, url }));
  if (asked.length === 0) throw new Problem('choose_noBoxes');
  await choosing.write(tabId, { itemId: id, frames: asked });
  announce('fill');
}

export async function hearChoice(tabId: number, frameId: number | undefined, choice: Choice): Promise<void> {
  const waiting = await choosing.read(tabId);
  const frame = waiting?.frames.find((each) => each.frameId === frameId);
  if (!waiting || !frame) return;
  for (const each of await listFrames(tabId)) void askScript(each, 'stopChoosing', null);
  if (choice.boxes.length === 0) return discardChoice(tabId);
  await choosing.write(tabId, { ...waiting, frames: [], answer: { ...choice, host: hostIn(frame.url) } });
  announce('fill');
  // It fails when the window is not in front; the page says where to go on.
  await browser.action.openPopup().catch(() => {});
}

export async function proposalFor(tabId: number): Promise<Proposal | null> {
  const { itemId, answer } = (await choosing.read(tabId)) ?? {};
  if (!itemId || !answer) return null;
  const { content, summary } = await openItem(itemId);
  const boxes = answer.boxes.map((box, at) => ({
    ...box,
    filledBy: content ? ownerOf(content, answer, at) : undefined,
  }));
  return { itemId, itemName: summary.name, host: answer.host, boxes };
}

export async function discardChoice(tabId: number): Promise<void> {
  await choosing.clear(tabId);
  announce('fill');
}

/** The text, hidden or boolean field that already fills one of the other boxes. */
function ownerOf(content: Content, { boxes, met }: Choice, at: number): string | undefined {
  const names = met.filter(({ box }) => box === at && boxes[at]?.role === 'other').map(({ name }) => name);
  return content.customFields().find(({ name, type }) => type !== FieldType.linked && names.includes(name))
    ?.name;
}

const linkIdOf = (role: ChosenBox['role']) =>
  [...LINKED_PATHS].find(([, path]) => path === `login.${role}`)?.[0] ?? null;

function rowFor({ role, name, kind }: ChosenBox, value: string): FieldRow {
  const row = { at: null, name, linkedId: linkIdOf(role) };
  if (role !== 'other') return { ...row, type: FieldType.linked, value: null };
  if (kind === 'toggle') return { ...row, type: FieldType.boolean, value: String(value === 'true') };
  return { ...row, type: kind === 'masked' ? FieldType.hidden : FieldType.text, value };
}

/** A link that this choice overrules on this page goes. A field with a value of its own is never removed. */
function changesFor(content: Content, choice: Choice, values: string[]): RowChanges<FieldRow> {
  const put = choice.boxes.flatMap((box, at) =>
    ownerOf(content, choice, at) ? [] : rowFor(box, values[at] ?? ''),
  );
  const remove = content.customFields().flatMap(({ name, type, linkedId }, at) => {
    const met = type === FieldType.linked && choice.met.find((each) => each.name === name);
    return met && (met.box >= 0 || put.some((row) => row.linkedId === linkedId)) ? at : [];
  });
  return { put, remove };
}

export async function saveChoice(tabId: number, values: string[]): Promise<void> {
  const { itemId, answer } = (await choosing.read(tabId)) ?? {};
  if (!itemId || !answer) throw new Problem('choose_lapsed');
  const { content, revision } = await openForChoosing(itemId);
  const fields = changesFor(content, answer, values);
  await saveItem(itemId, revision, { values: {}, uris: { put: [], remove: [] }, fields });
  await discardChoice(tabId);
}
