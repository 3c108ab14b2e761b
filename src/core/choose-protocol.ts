// What the background asks of `choose.js`, the script for "Choose the fields" and for a member's report.

export interface ChosenBox {
  role: 'username' | 'password' | 'other';
  /** The name for a custom field that finds this box, and no other on the page. */
  name: string;
  /** What the page calls it. */
  title: string;
  kind: 'text' | 'masked' | 'toggle' | 'list';
  /** The option that a list shows. Nothing is read from any other box. */
  option: string;
}

export interface Choice {
  boxes: ChosenBox[];
  /** The names of the item's custom fields that have a box on this page, each with that box's place in `boxes`, or -1. */
  met: { name: string; box: number }[];
}

/** A box as a report lists it. It holds no value, and no label, which can quote one. */
export interface ListedBox {
  type: string;
  id: string;
  name: string;
  autocomplete: string;
  maxLength: number;
  visible: boolean;
}

export interface ChooseCalls {
  /** Asks the member to click the boxes, and sends `choose.picked`. False when the document shows no box. */
  startChoosing(fieldNames: string[]): boolean;
  stopChoosing(none: null): void;
  listBoxes(none: null): ListedBox[];
}
