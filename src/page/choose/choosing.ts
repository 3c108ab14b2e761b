// "Choose the fields" in the page: the member clicks the username's box, the password's, and any others. A page
// could fake or lure those clicks, so the result is only a proposal, which the member saves in the popup.
import type { Choice, ChosenBox } from '../../core/choose-protocol.ts';
import { nameRules } from '../../core/field-name.ts';
import type { TextKey } from '../../locales/keys.ts';
import { boxesFitting, isOnView, isToggle, namedBoxes } from '../find/custom.ts';
import { isPasswordBox, isTextBox, titleOf } from '../find/field.ts';
import { asksForLogin, takesLinkedPassword } from '../find/purpose.ts';
import { type Control, isA, lineage } from '../find/tree.ts';
import { targetOf } from '../guarded-fill/send-controls.ts';
import { report, showNotice, textOf } from '../notice.ts';
import { nameFor } from './box-name.ts';
import { openPanel } from './panel.ts';

type Role = ChosenBox['role'];

const PROMPTS = { username: 'choose_username', password: 'choose_password', other: 'choose_other' } as const;
const OUTLINE = { outline: '3px solid #0d9488', outlineOffset: '1px' };

let current: AbortController | undefined;

export function stopChoosing(): void {
  current?.abort();
}

/** The box that a click or a key is meant for: the target itself, the one that it labels, or the one under it. */
function boxAt(event: Event): Control | undefined {
  const controls = namedBoxes(document).map(({ control }) => control);
  const around = lineage(targetOf(event) ?? document.documentElement);
  const isUnder = (control: Control) => {
    const { left, right, top, bottom } = control.getBoundingClientRect();
    const { clientX: x, clientY: y } = event as MouseEvent;
    return x >= left && x <= right && y >= top && y <= bottom && isOnView(control);
  };
  return (
    controls.find((control) => around.includes(control)) ??
    controls.find((control) => [...(control.labels ?? [])].some((label) => around.includes(label))) ??
    controls.find(isUnder)
  );
}

/** Why a fill would never put this value there. */
function objectionTo(box: Control, role: Role): TextKey | null {
  if (role === 'username') return isTextBox(box) || isPasswordBox(box) ? null : 'choose_notText';
  if (role === 'other') return null;
  if (!isPasswordBox(box)) return 'choose_notMasked';
  return takesLinkedPassword(box, false) ? null : 'choose_newPassword';
}

function describeChosen(box: Control, role: Role, name: string): ChosenBox {
  const chosen = { role, name, title: titleOf(box), option: '' };
  if (isA(box, HTMLSelectElement))
    return { ...chosen, kind: 'list', option: box.selectedOptions[0]?.text ?? '' };
  return { ...chosen, kind: isToggle(box) ? 'toggle' : isPasswordBox(box) ? 'masked' : 'text' };
}

function choiceOf(picked: Map<Control, ChosenBox>, fieldNames: string[]): Choice {
  const boxes = namedBoxes(document);
  const met = nameRules(fieldNames).flatMap((rule, at) => {
    const box = boxesFitting(rule, boxes).flat().find(isOnView);
    return box ? { name: fieldNames[at] ?? '', box: [...picked.keys()].indexOf(box) } : [];
  });
  return { boxes: [...picked.values()], met };
}

export function startChoosing(fieldNames: string[]): boolean {
  stopChoosing();
  if (!namedBoxes(document).some(({ control }) => isOnView(control))) return false;
  const life = (current = new AbortController());
  const { signal } = life;
  const picked = new Map<Control, ChosenBox>();
  let role: Role = 'username';

  const panel = openPanel({
    title: textOf('choose_title'),
    cancel: textOf('common_cancel'),
    onNext,
    onCancel,
    signal,
  });
  const prompt = (before?: TextKey) =>
    panel.show(
      [...(before ? [before] : []), PROMPTS[role]].map(textOf).join(' '),
      textOf(role === 'other' ? 'choose_done' : 'choose_skip'),
    );

  function onCancel(): void {
    life.abort();
    report('choose.picked', { boxes: [], met: [] });
  }

  function onNext(): void {
    if (role !== 'other') {
      role = role === 'username' ? 'password' : 'other';
      return prompt();
    }
    life.abort();
    report('choose.picked', choiceOf(picked, fieldNames));
    if (picked.size > 0) showNotice(textOf('choose_openPopup'));
  }

  function pick(box: Control): void {
    const name = nameFor(box);
    const objection = picked.has(box)
      ? 'choose_taken'
      : (objectionTo(box, role) ?? (isOnView(box) ? null : 'choose_unseen'));
    if (objection || name === null) return prompt(objection ?? 'choose_nameless');
    picked.set(box, describeChosen(box, role, name));
    // An animation leaves the page's own markup as it is.
    const mark = box.animate([OUTLINE, OUTLINE], { fill: 'forwards' });
    signal.addEventListener('abort', () => mark.cancel());
    if (role === 'other') return prompt('choose_added');
    const isRefused =
      role === 'password' && isPasswordBox(box) && !(takesLinkedPassword(box, true) && asksForLogin(box));
    onNext();
    if (isRefused) prompt('choose_notLogin');
  }

  function hear(event: Event): void {
    const key = event instanceof KeyboardEvent ? event.key : null;
    if (key === 'Escape') return onCancel();
    if (!event.isTrusted || event.composedPath().includes(panel.host) || (key !== null && key !== 'Enter'))
      return;
    const box = boxAt(event);
    // Any other click goes through, so that the member can open the login's dialog or its next step.
    if (!box) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    pick(box);
  }

  for (const type of ['click', 'keydown']) addEventListener(type, hear, { capture: true, signal });
  addEventListener('pagehide', stopChoosing, { signal });
  prompt();
  return true;
}
