import { shadowOf } from '../find/tree.ts';

export type Tree = Document | ShadowRoot;
export type TextControl = HTMLInputElement | HTMLTextAreaElement;

/** Every document and shadow root that a page's script can reach, with their fields. */
export interface Trees {
  fields: Set<TextControl>;
  /** Takes in a node that was added, with everything under it. */
  add(node: Node): void;
  /** Looks for shadow roots and frame documents that came without a mutation record. */
  discover(): void;
  /** How many elements `discover` has to ask. */
  hostCount(): number;
}

// https://dom.spec.whatwg.org/#valid-shadow-host-name, and the elements that hold a document.
const HOSTS =
  /-|^(article|aside|blockquote|body|div|footer|h[1-6]|header|main|nav|p|section|span|i?frame|object)$/;

// Nodes of another frame fail `instanceof`, so these go by name.
export function isElement(node: Node): node is Element {
  return node.nodeType === Node.ELEMENT_NODE;
}

export function isTextControl(node: Node): node is TextControl {
  return isElement(node) && (node.localName === 'input' || node.localName === 'textarea');
}

/** Hides an element without a mutation record, so that a page which undoes every change is not woken. */
export function veil(element: Element): Animation {
  const veiling = element.animate(
    { opacity: [0, 0], visibility: ['hidden', 'hidden'] },
    { fill: 'forwards' },
  );
  // Or the browser drops it when the page animates the same properties.
  veiling.persist();
  return veiling;
}

/** The outermost document that scripts in this one can write to. */
export function outermost(document: Document): Document {
  const parent = document.defaultView?.frameElement?.ownerDocument;
  return parent ? outermost(parent) : document;
}

export function followTrees(onTree: (tree: Tree) => void, onElement: (element: Element) => void): Trees {
  const known = new WeakSet<Tree>();
  const fields = new Set<TextControl>();
  const hosts = new Set<Element>();

  function lookInside(host: Element): void {
    const inner = 'contentDocument' in host ? (host.contentDocument as Document | null) : shadowOf(host);
    if (inner && !known.has(inner)) add(inner);
  }

  function take(element: Element): void {
    if (isTextControl(element)) fields.add(element);
    onElement(element);
    if (!HOSTS.test(element.localName)) return;
    hosts.add(element);
    // A host that comes back brings its root along, whose fields were forgotten when it left.
    const root = shadowOf(element);
    if (root) add(root);
    else lookInside(element);
  }

  function add(node: Node): void {
    if (isElement(node)) take(node);
    else if (!('querySelectorAll' in node)) return;
    else if (!known.has(node as Tree)) {
      known.add(node as Tree);
      onTree(node as Tree);
    }
    for (const element of (node as ParentNode).querySelectorAll('*')) take(element);
  }

  return {
    fields,
    add,
    discover() {
      for (const host of hosts) {
        if (host.isConnected) lookInside(host);
        else hosts.delete(host);
      }
    },
    hostCount: () => hosts.size,
  };
}
