import { NOTICE_MARK } from '../notice.ts';
import { MASK, type SecretMatcher } from './secret-matcher.ts';

/** Scripts carry the value unseen, and a textarea is checked by its value. */
const UNPAINTED = `script, noscript, textarea, [${NOTICE_MARK}]`;
/** Enough text around a change to hold a value that is split over sibling nodes. */
const NEIGHBOURHOOD = 600;

/** One occurrence of the value: the part of it that each text node holds. */
export type Occurrence = { node: Text; start: number; end: number }[];

/** The nodes to search after changes at `changed`, widened to take in their neighbours. */
export function rootsAround(changed: Iterable<Node>): Node[] {
  const seen = new Set<Node>();
  const roots: Node[] = [];
  for (let node of changed) {
    while (!seen.has(node)) {
      seen.add(node);
      const parent = node.parentElement ?? node.parentNode;
      if (parent && parent !== node.ownerDocument && (node.textContent ?? '').length < NEIGHBOURHOOD)
        node = parent;
      else roots.push(node.nodeType === Node.TEXT_NODE && parent ? parent : node);
    }
  }
  return roots;
}

function textNodesUnder(scope: Node): Text[] {
  const walker = document.createTreeWalker(scope, NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    if (!node.parentElement?.closest(UNPAINTED)) nodes.push(node);
  }
  return nodes;
}

/** Last first, so that masking one leaves the offsets of the rest as they are. */
export function findInText(scope: Node, matcher: SecretMatcher): Occurrence[] {
  const root = scope.nodeType === Node.DOCUMENT_NODE ? (scope as Document).documentElement : scope;
  // Elements end words though `textContent` does not say so, which rules out this shortcut for a word.
  if (!root || (!matcher.ordinary && !matcher.isIn(root.textContent ?? ''))) return [];
  const nodes = textNodesUnder(root);
  const found: Occurrence[] = [];
  let first = 0;
  let offset = 0;
  for (const [from, to] of matcher.find(nodes.map((node) => node.data).join('\n'))) {
    const parts: Occurrence = [];
    for (let index = first, at = offset; at < to; index++) {
      const node = nodes[index];
      if (!node) break;
      if (at + node.length > from) parts.push({ node, start: Math.max(from - at, 0), end: to - at });
      else [first, offset] = [index + 1, at + node.length + 1];
      at += node.length + 1;
    }
    found.push(parts);
  }
  return found.toReversed();
}

export function maskText(occurrence: Occurrence): void {
  occurrence.forEach(({ node, start, end }, index) =>
    node.replaceData(start, end - start, index ? '' : MASK),
  );
}

/** Whether it reads as a value on display ("admin", "Password: admin") rather than as a label or prose. */
export function standsAlone(occurrence: Occurrence): boolean {
  return occurrence.every(
    ({ node, start, end }) =>
      /(^|[:="“])\s*$/.test(node.data.slice(0, start)) &&
      /^["”.\s]*$/.test(node.data.slice(end)) &&
      !node.parentElement?.closest('a, button, label, h1, h2, h3, style'),
  );
}
