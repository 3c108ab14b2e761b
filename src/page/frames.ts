import { isRendered, MIN_OPACITY, MIN_SIZE, opacityOf } from './find/visible.ts';

export function place(): { origin: string; index: number } {
  const siblings = Array.from({ length: parent.length }, (_, index) => parent[index]);
  return { origin: self.origin, index: siblings.indexOf(window) };
}

/** A frame of another origin cannot see that it is hidden, so its parent is asked. */
export function showsFrame(index: number): boolean {
  const frames = document.querySelectorAll<HTMLIFrameElement>('iframe, frame');
  const frame = [...frames].find(({ contentWindow }) => contentWindow === window[index]);
  if (!frame) return true;
  const { width, height, right, bottom } = frame.getBoundingClientRect();
  const onPage = right + scrollX > 0 && bottom + scrollY > 0 && Math.min(width, height) >= MIN_SIZE;
  return onPage && isRendered(frame) && opacityOf(frame) >= MIN_OPACITY;
}
