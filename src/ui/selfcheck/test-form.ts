import { PASSWORD } from '../../core/page-protocol.ts';
import { makeThrowaway } from '../../core/ways-out.ts';
import { runningGuards, startGuard } from '../../page/guard/guard.ts';
import { beginGuardedFill } from '../../page/guarded-fill/guarded-fill.ts';
import { dropNotice } from '../../page/notice.ts';
import { typeInto } from '../../page/typing.ts';

/** A small login form with a throwaway secret in it, and places where a site might show that. */
export interface TestForm {
  secret: string;
  form: HTMLFormElement;
  field: HTMLInputElement;
  twin: HTMLInputElement;
  out: HTMLElement;
  /** A closed shadow root. */
  shadow: ShadowRoot;
  send(): void;
}

export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
): HTMLElementTagNameMap[Name] {
  return Object.assign(document.createElement(name), { tabIndex: -1 }, properties);
}

/**
 * Fills a new test form, by a real guarded fill or as a control without one, and clears it away after `probe`.
 * `send` presses its button, after which a guarded field holds the secret for a moment.
 */
export async function withTestForm<Result>(
  container: HTMLElement,
  guarded: boolean,
  probe: (testForm: TestForm) => Result | Promise<Result>,
): Promise<Result> {
  const secret = makeThrowaway();
  const [form, field, twin] = [make('form'), make('input', { type: 'password' }), make('input')];
  const [out, host, button] = [make('span'), make('span'), make('button', { textContent: 'Sign in' })];
  const shadow = host.attachShadow({ mode: 'closed' });
  form.addEventListener('submit', (event) => event.preventDefault());
  form.append(field, twin, out, host, button);
  container.append(form);
  const fill = beginGuardedFill({
    // Its notices would be about a password that the member never had.
    guardFor: (value) => startGuard(value, { onNotice: dropNotice }),
    maySend: () => true,
    isPatient: () => false,
    onSent() {},
    onEvent() {},
  });
  try {
    const focused = document.activeElement;
    typeInto(field, guarded ? fill.add(PASSWORD, field, secret) : secret);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    return await probe({ secret, form, field, twin, out, shadow, send: () => button.click() });
  } finally {
    fill.end();
    runningGuards().get(secret)?.stop();
    form.remove();
  }
}

export function isOnShow({ secret, form, shadow }: TestForm): boolean {
  const texts = [...form.querySelectorAll('input')].flatMap((input) => [
    input.type === 'password' ? '' : input.value,
    input.placeholder,
    input.title,
  ]);
  return [...texts, form.textContent, shadow.textContent].some((text) => text.includes(secret));
}
