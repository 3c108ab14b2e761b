import * as v from 'valibot';
import type { ChosenBox } from '../../core/choose-protocol.ts';
import { message } from '../broker/message.ts';
import type { Written } from '../edit/messages.ts';

const MOST_BOXES = 30;

const id = v.pipe(v.string(), v.maxLength(100));
const tabId = v.pipe(v.number(), v.integer(), v.minValue(0));
const text = v.pipe(v.string(), v.maxLength(1000));
const box = v.object({
  role: v.picklist(['username', 'password', 'other']),
  name: text,
  title: text,
  kind: v.picklist(['text', 'masked', 'toggle', 'list']),
  option: text,
});

/** Boxes that the member has clicked in a page, and not yet saved. */
export interface Proposal {
  itemId: string;
  itemName: string;
  host: string;
  /** `filledBy` names the custom field that has this box already, and so keeps it. */
  boxes: (ChosenBox & { filledBy?: string })[];
}

export const chooseMessages = {
  /** Has the tab's page ask for the boxes. It needs the right to edit the item's secrets. */
  'choose.start': message()(['popup'], v.object({ id, tabId })),
  /** A page's answer, which counts only after `choose.start` in its tab, and changes no item. No boxes: cancelled. */
  'choose.picked': message()(
    ['page'],
    v.object({
      boxes: v.pipe(v.array(box), v.maxLength(MOST_BOXES)),
      met: v.pipe(v.array(v.object({ name: text, box: v.number() })), v.maxLength(1000)),
    }),
  ),
  'choose.proposal': message<Proposal | null>()(['popup'], v.object({ tabId })),
  /** `values` has an entry for each box of the proposal; only those of other boxes are read. */
  'choose.save': message<Written>()(
    ['popup'],
    v.object({ tabId, values: v.pipe(v.array(text), v.maxLength(MOST_BOXES)) }),
  ),
  'choose.discard': message()(['popup'], v.object({ tabId })),
  /** A text for the member to pass to their admin. It holds no value of the item or the page. */
  'choose.report': message<string>()(['popup'], v.object({ id, tabId })),
};
