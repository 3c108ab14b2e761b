import { html } from './index.ts';

/** Runs in the page, ahead of its own scripts. It shares no code with the guard. */
function detectLeaks(reversed: string) {
  const secret = [...reversed].toReversed().join('');
  const roots: (Document | ShadowRoot)[] = [document];
  const attach = Element.prototype.attachShadow;
  Element.prototype.attachShadow = function (init) {
    const root = attach.call(this, init);
    roots.push(root);
    return root;
  };
  const seen = { frames: 0, leaks: [] as string[] };
  Object.assign(window, { seen });

  const has = (text?: string | null) => (text ?? '').replace(/[\s\\]/g, '').includes(secret);
  function shows(element: HTMLInputElement): boolean {
    if (element.closest('[data-own]') || !element.checkVisibility({ visibilityProperty: true })) return false;
    if (element.matches('input, textarea') && element.type !== 'password' && has(element.value)) return true;
    const content = getComputedStyle(element, '::after').content.replace(
      /attr\((.*?)\)/,
      (_all, name) => element.getAttribute(name) ?? '',
    );
    const text = element.querySelector('[data-own]') ? '' : element.innerText;
    return [text, element.title, element.placeholder, content].some(has);
  }

  function look(when: string) {
    const elements = roots.flatMap((root) => [...root.querySelectorAll<HTMLInputElement>('*')]);
    const where = has(document.title) ? 'title' : elements.findLast(shows)?.localName;
    if (where) seen.leaks.push(`${where} at ${when}`);
  }

  const sizes = new ResizeObserver(() => look('layout'));
  requestAnimationFrame(function frame() {
    requestAnimationFrame(frame);
    seen.frames++;
    look('frame');
    sizes.disconnect();
    sizes.observe(document.documentElement);
  });
}

/** Pages that look for `secret` at the start of every animation frame, and again after its layout. */
export function leakDetectorFor(secret: string) {
  const reversed = JSON.stringify([...secret.replace(/[\s\\]/g, '')].toReversed().join(''));
  const script = `<script>(${detectLeaks})(${reversed}); const $ = (id) => document.getElementById(id);</script>`;
  return { script, page: (body: string) => html(script + body) };
}
