import { alphaOf, isUncovered, opacityOf } from './cover.ts';
import { builtIn, type Control, lineage } from './tree.ts';

export const MIN_SIZE = 8;
export const MIN_OPACITY = 0.2;
// No layout puts a field this many pixels from its place; only a page that wants it out of sight does.
const FAR_AWAY = 4000;
const LONGEST_FADE_MS = 5000;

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

/** Whether the control is large and opaque enough to see, wherever it is. */
function isPainted(control: Control): boolean {
  const { width, height } = control.getBoundingClientRect();
  if (!isRendered(control) || Math.min(width, height) < MIN_SIZE) return false;
  if (opacityOf(control) < MIN_OPACITY) return false;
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
