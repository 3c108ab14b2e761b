import { allElements, builtIn, type Control, isA, lineage, shadowOf, tagOf } from './tree.ts';

// Spread along a diagonal, so that neither a floating label nor a one-pixel slit decides the outcome.
const SAMPLES = [0.15, 0.3, 0.5, 0.7, 0.85];
const SAMPLES_NEEDED = 2;
// A dialog's backdrop dims what is under it; anything denser hides it.
const OPAQUE = 0.85;
const PICTURES = /^(img|video|canvas|iframe|embed|object)$/;

type Point = [x: number, y: number];

export function alphaOf(color: string): number {
  return Number(/(?:^rgba\(.*,|\/) ([\d.]+)\)$/.exec(color)?.[1] ?? 1);
}

/** The opacity that the element is painted with, all its ancestors counted. */
export function opacityOf(element: Element): number {
  let opacity = 1;
  for (const node of lineage(element)) {
    const style = getComputedStyle(node);
    opacity *= Number(style.opacity);
    for (const [, amount] of style.filter.matchAll(/opacity\((.+?)\)/g)) opacity *= Number(amount);
    const mask = style.maskImage.match(/rgba?\(.+?\)/g);
    if (mask) opacity *= Math.max(...mask.map(alphaOf));
  }
  return opacity;
}

/** What is at a point, topmost first. */
function stackAt(root: Document | ShadowRoot, point: Point): Element[] {
  return root.elementsFromPoint(...point).flatMap((element) => {
    if (Node.prototype.getRootNode.call(element) !== root) return [];
    const shadow = shadowOf(element);
    return shadow ? [...stackAt(shadow, point), element] : [element];
  });
}

function hides(cover: Element, control: Control, countPictures: boolean): boolean {
  if ([...(control.labels ?? [])].some((label) => label.contains(cover) && label.innerText.trim()))
    return false;
  const layers = ['::before', '::after']
    .map((pseudo) => getComputedStyle(cover, pseudo))
    .filter((style) => style.content !== 'none' && /absolute|fixed/.test(style.position));
  // An ancestor that is on top through a pseudo-element still paints its own background underneath.
  if (layers.length === 0 || !lineage(control).includes(cover)) layers.push(getComputedStyle(cover));
  const isPicture = PICTURES.test(tagOf(cover));
  const { width, height } = control.getBoundingClientRect();
  return layers.some((style) => {
    // An icon or an underline drawn by a pseudo-element.
    if (parseFloat(style.width) < width / 8 || parseFloat(style.height) < height / 8) return false;
    const pictured = countPictures && (isPicture || style.backgroundImage !== 'none');
    return (pictured ? 1 : alphaOf(style.backgroundColor)) * opacityOf(cover) >= OPAQUE;
  });
}

/** Hit testing skips whatever has `pointer-events: none`, though it is painted like anything else. */
function withEverythingHittable<Result>(control: Control, look: () => Result): Result {
  const roots = new Set(
    lineage(control).map((node) => Node.prototype.getRootNode.call(node) as Document | ShadowRoot),
  );
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('@layer{*,::before,::after{pointer-events:auto!important}}');
  for (const root of roots) root.adoptedStyleSheets.push(sheet);
  try {
    return look();
  } finally {
    for (const root of roots) root.adoptedStyleSheets.pop();
  }
}

/** Whether the control shows where it is now: inside the viewport, not clipped, and under nothing opaque. */
export function isUncovered(control: Control): boolean {
  const { left, top, width, height } = control.getBoundingClientRect();
  const points = SAMPLES.map((share): Point => [left + width * share, top + height * (0.25 + share / 2)]);
  const stacks = () => points.map((point) => stackAt(document, point));
  // A picture that lets clicks through is mostly see-through too: a texture, a watermark, confetti.
  const clickable = new Set(stacks().flat());
  const clear = withEverythingHittable(control, stacks).filter((stack) => {
    const depth = stack.indexOf(control);
    return depth >= 0 && !stack.slice(0, depth).some((cover) => hides(cover, control, clickable.has(cover)));
  });
  return clear.length >= SAMPLES_NEEDED;
}

export const MIN_SIZE = 8;
export const MIN_OPACITY = 0.2;
// No layout puts a field this many pixels from its place; only a page that wants it out of sight does.
const FAR_AWAY = 4000;
const LONGEST_FADE_MS = 5000;
/** How many elements a library wraps around one input. */
const FIELD_DEPTH = 8;

/** Jumps to the end of a fade or slide, which in a hidden tab might otherwise never come. */
function finishAnimations(control: Control): void {
  for (const node of lineage(control)) {
    for (const animation of Element.prototype.getAnimations.call(node)) {
      const end = Number(animation.effect?.getComputedTiming().endTime);
      if (animation.playState === 'running' && animation.playbackRate && end <= LONGEST_FADE_MS)
        animation.finish();
    }
  }
}

function isFarAway(control: Control): boolean {
  if (Math.abs(control.getBoundingClientRect().left) > innerWidth + FAR_AWAY / 2) return true;
  return lineage(control).some((node) => {
    const style = getComputedStyle(node);
    return style.position === 'absolute' && parseFloat(style.top) > FAR_AWAY;
  });
}

function paintsNothing(control: Control): boolean {
  const style = getComputedStyle(control);
  const bordered = parseFloat(style.borderBottomWidth) > 0 && alphaOf(style.borderBottomColor) > 0;
  return !bordered && alphaOf(style.color) === 0 && alphaOf(style.backgroundColor) === 0;
}

/** Whether the control takes up room at all. Cheap, and it leaves the page alone. */
export function isRendered(control: Element): boolean {
  return Element.prototype.checkVisibility.call(control, { visibilityProperty: true });
}

/** Whether text in the element is painted over the control. */
function isWrittenOver(element: Element, text: Node, control: Control): boolean {
  const range = new Range();
  range.selectNode(text);
  const [words, box] = [range.getBoundingClientRect(), control.getBoundingClientRect()];
  const [x, y] = [words.x + words.width / 2, words.y + words.height / 2];
  const isOver = x > box.left && x < box.right && y > box.top - MIN_SIZE && y < box.bottom + MIN_SIZE;
  return isOver && words.height >= MIN_SIZE && isRendered(element) && opacityOf(element) >= MIN_OPACITY;
}

/** Ionic and Material Web keep an empty input transparent, while its own label rests in its place. */
function hasRestingLabel(control: Control): boolean {
  const labels = [
    control.ariaLabel,
    ...[...(control.labels ?? []), ...(control.ariaLabelledByElements ?? [])].map(
      ({ textContent }) => textContent,
    ),
  ].join(' ');
  const near = lineage(control).slice(0, FIELD_DEPTH);
  const clear = near.findLastIndex((node) => Number(getComputedStyle(node).opacity) < MIN_OPACITY);
  const field = near[clear + 3] ?? near.at(-1);
  if (!labels.trim() || clear < 0 || !field) return false;
  return allElements(field).some((element) =>
    [...builtIn(element, 'childNodes')].some((node) => {
      const words = isA(node, Text) ? node.data.replace('*', '').trim() : '';
      return words.length > 1 && labels.includes(words) && isWrittenOver(element, node, control);
    }),
  );
}

/** Whether the control is large and opaque enough to see, wherever it is. */
function isPainted(control: Control): boolean {
  const { width, height } = control.getBoundingClientRect();
  if (!isRendered(control) || Math.min(width, height) < MIN_SIZE) return false;
  if (opacityOf(control) < MIN_OPACITY && !hasRestingLabel(control)) return false;
  // Boxes for one-time codes are often a clear input over drawn digits.
  return !(control.type === 'password' && paintsNothing(control));
}

/** Looks with the control scrolled to the middle, by the scroll bars a person has, then scrolls back. */
function whileCentred(control: Control, look: () => boolean): boolean {
  const page = document.scrollingElement;
  const undo: (() => void)[] = [];
  for (const box of new Set([...lineage(control).slice(1), ...(page ? [page] : [])])) {
    const style = getComputedStyle(box);
    const scrolls = (overflow: string) => Number(box === page || /auto|scroll/.test(overflow));
    const view =
      box === page
        ? new DOMRect(0, 0, innerWidth, innerHeight)
        : Element.prototype.getBoundingClientRect.call(box);
    const { x, y, width, height } = control.getBoundingClientRect();
    const [left, top] = [builtIn(box, 'scrollLeft'), builtIn(box, 'scrollTop')];
    const scrollTo = (across: number, down: number) =>
      builtIn(box, 'scrollTo').bind(box)({ left: left + across, top: top + down, behavior: 'instant' });
    const across = scrolls(style.overflowX) * (x + width / 2 - view.x - view.width / 2);
    const down = scrolls(style.overflowY) * (y + height / 2 - view.y - view.height / 2);
    if (!across && !down) continue;
    scrollTo(across, down);
    undo.push(() => scrollTo(0, 0));
  }
  try {
    return look();
  } finally {
    for (const step of undo) step();
  }
}

/** Whether a person sees the control, or would after scrolling to it. It needs no painted frame. */
export function isVisible(control: Control): boolean {
  finishAnimations(control);
  if (!isPainted(control) || isFarAway(control)) return false;
  return isUncovered(control) || whileCentred(control, () => isUncovered(control));
}
