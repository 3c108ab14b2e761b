import { activeElement, isA } from '../find/tree.ts';
import { announceValue } from '../typing.ts';

const PLAIN_EDITS = /^(insert(Text|FromPaste|CompositionText)|deleteContent)/;

/**
 * Follows the member's edits near a decoy. They may type on after it, for logins that append a code. Any other
 * edit empties the field, because a spoiled decoy would be sent as it is and cost them a failed login.
 */
export function followEdits(decoys: () => string[], onEmptied: () => void) {
  let heldDecoy = false;
  let wasPasted = false;

  function beforeEdit(field: HTMLInputElement | HTMLTextAreaElement, inputType: string): void {
    const decoy = decoys().find((each) => field.value.startsWith(each));
    heldDecoy = decoy !== undefined;
    if (decoy === undefined || inputType === 'insertLineBreak') return;
    const [from, to] = [field.selectionStart ?? 0, field.selectionEnd ?? 0];
    const firstChanged = from === to && inputType.endsWith('Backward') ? from - 1 : from;
    if (firstChanged >= decoy.length && PLAIN_EDITS.test(inputType)) return;
    const replacesAll = to - from === field.value.length;
    field.value = '';
    announceValue(field);
    if (!replacesAll) onEmptied();
  }

  return {
    /** For `beforeinput` and `input`. */
    hear(event: Event): void {
      const field = activeElement(document);
      if (!event.isTrusted || !(isA(field, HTMLInputElement) || isA(field, HTMLTextAreaElement))) return;
      if (event.type === 'beforeinput') beforeEdit(field, (event as InputEvent).inputType);
      else wasPasted ||= !heldDecoy && decoys().some((decoy) => field.value.includes(decoy));
    },
    wasDecoyPasted: () => wasPasted,
  };
}
