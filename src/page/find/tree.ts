export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

// The elements that can have a shadow root. Asking about every element would be slow on a large page.
const HOSTS = /-|^(div|span|section|main|article|aside|header|footer|nav|p|body|blockquote|h\d)$/;
const CONTROLS = /^(input|select|textarea)$/;

/**
 * A property as the browser defines it. On a form, an input named "action" or "parentNode" hides the
 * real one, from extensions too.
 */
export function builtIn<Target extends Element, Key extends keyof Target>(
  element: Target,
  key: Key,
): Target[Key] {
  return isA(element, HTMLFormElement) ? Reflect.get(HTMLFormElement.prototype, key, element) : element[key];
}

export function tagOf(element: Element): string {
  return builtIn(element, 'localName');
}

export function attribute(element: Element, name: string): string {
  return Element.prototype.getAttribute.call(element, name) ?? '';
}

/** The element's shadow root, open or closed. */
export function shadowOf(element: Element): ShadowRoot | null {
  if (!HOSTS.test(tagOf(element))) return null;
  if (import.meta.env.FIREFOX) {
    return (element as { openOrClosedShadowRoot?: ShadowRoot | null }).openOrClosedShadowRoot ?? null;
  }
  // Not `instanceof`: the element may be a child frame's.
  if (builtIn(element, 'namespaceURI') !== 'http://www.w3.org/1999/xhtml') return null;
  // A script outlives its extension, and the guard must go on when this call is no longer there.
  if (element.shadowRoot || !chrome.runtime?.id) return element.shadowRoot;
  return chrome.dom.openOrClosedShadowRoot(element as HTMLElement) ?? null;
}

/** The parent as it is rendered: through slots, and out of shadow roots. */
export function parentOf(element: Element): Element | null {
  const parent = builtIn(element, 'parentNode');
  if (isA(parent, ShadowRoot)) return parent.host;
  if (!parent || parent === builtIn(element, 'ownerDocument')) return null;
  // `assignedSlot` is null when the root is closed.
  const slots = shadowOf(parent as Element)?.querySelectorAll('slot') ?? [];
  return [...slots].find((slot) => slot.assignedElements?.().includes(element)) ?? (parent as Element);
}

/** The element and its ancestors, innermost first. */
export function lineage(element: Element): Element[] {
  const chain = [];
  for (let node: Element | null = element; node; node = parentOf(node)) chain.push(node);
  return chain;
}

/** Every element below the root in document order, with each shadow tree in its host's place. */
export function allElements(root: ParentNode, found: Element[] = []): Element[] {
  const shadow = isA(root, Element) && shadowOf(root);
  if (shadow) allElements(shadow, found);
  for (const element of root.querySelectorAll('*')) {
    found.push(element);
    const inner = shadowOf(element);
    if (inner) allElements(inner, found);
  }
  return found;
}

function isControl(element: Element): element is Control {
  return CONTROLS.test(tagOf(element));
}

export function isInput(element: Element): element is HTMLInputElement {
  return isA(element, HTMLInputElement);
}

export function allControls(root: ParentNode): Control[] {
  return allElements(root).filter(isControl);
}

/** The focused element, however deep in shadow trees. */
export function activeElement(root: Document | ShadowRoot): Element | null {
  const active = root.activeElement;
  const shadow = active && shadowOf(active);
  return (shadow && activeElement(shadow)) ?? active;
}

/**
 * `instanceof` that also holds across frames. A node gets its prototypes from the frame whose script
 * touches it first, and the guard of a parent frame touches the nodes of its children.
 */
export function isA<Kind extends Node>(node: unknown, kind: abstract new () => Kind): node is Kind {
  if (node instanceof Node) return node instanceof kind;
  for (let link = node; link; link = Object.getPrototypeOf(link)) {
    if ((link as Record<symbol, unknown>)[Symbol.toStringTag] === kind.name) return true;
  }
  return false;
}
