import type { MemberInput } from './member-input.ts';
import { MASK, type OwnWords, type SecretMatcher } from './secret-matcher.ts';
import { findInText, maskText, rootsAround, standsAlone } from './text.ts';
import { veil } from './trees.ts';

/** Never painted, and a login may travel through them. A frame's document is guarded by itself. */
const ADDRESSES = /^(action|formaction|src|srcdoc)$/;
/** The browser or a screen reader presents these without help from CSS. */
const PRESENTED = /^(title|placeholder|alt|label|aria-.*)$/;
/** A page works by these, so a word in them is the page's own even if it is the password too. */
const STRUCTURE = /^(type|name|id|class|for|form|href|role|slot|part|autocomplete|method|rel|target)$/;

/** Whether CSS `content` paints the attribute. Chromium resolves `attr()`; Firefox does not. */
export function isPaintedByCss({ ownerElement, name, value }: Attr): boolean {
  const view = ownerElement?.ownerDocument.defaultView;
  if (!ownerElement || !view) return false;
  return ['::before', '::after', '::marker'].some((pseudo) => {
    const { content } = view.getComputedStyle(ownerElement, pseudo);
    return content.includes(`attr(${name}`) || content.includes(JSON.stringify(value).slice(1, -1));
  });
}

/**
 * `leak` is masked at once. A `carrier` is data that the page would go on to send or save with the
 * mask in it, such as a web component's value; that is masked only while CSS paints it.
 */
export function judgeAttribute(attribute: Attr, matcher: SecretMatcher): 'leak' | 'carrier' | null {
  const { ownerElement: element, name, value } = attribute;
  if (!element || !matcher.isIn(value) || ADDRESSES.test(name)) return null;
  if (name === 'value' && element.localName === 'input') {
    const isLabel = /^(button|submit|reset)$/.test((element as HTMLInputElement).type);
    return isLabel ? 'leak' : null;
  }
  if (PRESENTED.test(name)) return 'leak';
  if (matcher.ordinary && (STRUCTURE.test(name) || !matcher.is(value))) return 'carrier';
  const isData = element.localName.includes('-') || name === 'value' || name.startsWith('data-');
  return isData && name !== 'style' ? 'carrier' : 'leak';
}

export function maskAttribute(attribute: Attr, matcher: SecretMatcher): void {
  let { value } = attribute;
  for (const [start, end] of matcher.find(value).toReversed()) {
    value = value.slice(0, start) + MASK + value.slice(end);
  }
  // A page's content security policy may forbid writing the attribute, but not the style object.
  if (attribute.name === 'style') (attribute.ownerElement as HTMLElement).style.cssText = value;
  else attribute.value = value;
}

/**
 * How far to go with a value that is an ordinary word: mask it `anywhere` new, only where it stands
 * `alone`, or `nowhere`; or `learn` where the page uses the word itself.
 */
export type MaskingScope = 'anywhere' | 'alone' | 'nowhere' | 'learn';

/** Keeps the value out of a page's text and attributes. */
export interface MarkupKeeper {
  noteText(near: Node): void;
  noteAttribute(element: Element, name: string): void;
  /** Masks the value in what was noted. */
  check(scope: MaskingScope, contested: boolean): void;
}

export function keepMarkup(
  matcher: SecretMatcher,
  own: OwnWords,
  member: MemberInput,
  onCaught: (element: Element) => void,
): MarkupKeeper {
  const changed = new Set<Node>();
  const attributes = new Set<Attr>();
  const hidden = new WeakSet<Element>();

  function neutralise(element: Element | null, contested: boolean, mask: () => void): void {
    if (element && hidden.has(element)) return;
    // An editor would take the mask for an edit, and save it.
    if (element && (contested || (element as HTMLElement).isContentEditable)) {
      hidden.add(element);
      veil(element);
    } else mask();
    if (element) onCaught(element);
  }

  return {
    noteText: (near) => void changed.add(near),
    noteAttribute(element, name) {
      const attribute = matcher.isIn(element.getAttribute(name) ?? '') && element.getAttributeNode(name);
      if (attribute) attributes.add(attribute);
    },
    check(scope, contested) {
      // While the page loads, what was noted waits: the password field that makes it a login may come later.
      if (scope === 'nowhere') {
        if (document.readyState !== 'loading') for (const noted of [changed, attributes]) noted.clear();
        return;
      }
      const roots = rootsAround(changed);
      changed.clear();
      for (const root of roots) {
        for (const occurrence of findInText(root, matcher)) {
          if (occurrence.every(({ node }) => own.has(node, node.data) || member.supplied(node.data)))
            continue;
          if (scope === 'learn' || (scope === 'alone' && !standsAlone(occurrence))) {
            for (const { node } of occurrence) own.note(node, node.data);
            continue;
          }
          const first = occurrence[0]?.node;
          const element = first?.parentElement ?? (first?.parentNode as ShadowRoot | null)?.host ?? null;
          neutralise(element, contested, () => maskText(occurrence));
        }
      }
      for (const attribute of attributes) {
        const { ownerElement: element, value } = attribute;
        const verdict = element?.isConnected ? judgeAttribute(attribute, matcher) : null;
        if (scope === 'learn' || (scope === 'alone' && !matcher.is(value))) own.note(attribute, value);
        const spared = own.has(attribute, value) || member.supplied(value);
        if (verdict === 'carrier' && !spared && !isPaintedByCss(attribute)) continue;
        attributes.delete(attribute);
        if (verdict && !spared) neutralise(element, contested, () => maskAttribute(attribute, matcher));
      }
    },
  };
}
