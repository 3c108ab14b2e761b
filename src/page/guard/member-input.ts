import { listen } from './browser-controls.ts';
import type { SecretMatcher } from './secret-matcher.ts';
import type { TextControl, Tree } from './trees.ts';

/**
 * What the member typed or pasted. The guard leaves that alone, even where it holds the password: masking it
 * would tell them which of their guesses is right.
 */
export interface MemberInput {
  add(tree: Tree): void;
  typedInto(field: TextControl): boolean;
  /** Whether the text repeats such input, as a preview or a list of results does. */
  supplied(text: string): boolean;
}

export function followMemberInput(matcher: SecretMatcher, signal: AbortSignal): MemberInput {
  const typed = new WeakMap<TextControl, string>();
  const texts = new Set<string>();
  let editing: TextControl | null = null;
  const typedInto = (field: TextControl) => typed.get(field) === field.value;

  function hear(event: Event, field: TextControl | null): void {
    if (!event.isTrusted || !field) return;
    if (event.type === 'beforeinput') {
      // Undo can bring back a value that the page or Keyveil wrote.
      const isNewText = !(event as InputEvent).inputType.startsWith('history');
      editing = isNewText && (typedInto(field) || !matcher.isPartOf(field.value)) ? field : null;
    } else if (field === editing && matcher.isPartOf(field.value)) {
      typed.set(field, field.value);
      texts.add(field.value.trim());
    }
  }

  return {
    add: (tree) => listen(tree, ['beforeinput', 'input'], hear, signal),
    typedInto,
    supplied: (text) => [...texts].some((own) => text.includes(own)),
  };
}
