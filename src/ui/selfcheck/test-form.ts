import { makeThrowaway } from '../../core/ways-out.ts';
import { startGuard } from '../../page/guard/guard.ts';
import { NOTICE_MARK } from '../../page/notice.ts';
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
}

export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
): HTMLElementTagNameMap[Name] {
  return Object.assign(document.createElement(name), { tabIndex: -1 }, properties);
}

/** The test form's notices are about a password that the member never had. */
export function dropNotice(): void {
  document.querySelector(`[${NOTICE_MARK}]`)?.remove();
}

/** Fills a new test form, with the real guard or as a control without it, and clears it away after `probe`. */
export async function withTestForm<Result>(
  container: HTMLElement,
  guarded: boolean,
  probe: (testForm: TestForm) => Result | Promise<Result>,
): Promise<Result> {
  const secret = makeThrowaway();
  const [form, field, twin] = [make('form'), make('input', { type: 'password' }), make('input')];
  const [out, host] = [make('span'), make('span')];
  const shadow = host.attachShadow({ mode: 'closed' });
  form.addEventListener('submit', (event) => event.preventDefault());
  form.append(field, twin, out, host);
  container.append(form);
  const guard = guarded ? startGuard(secret, { onNotice: dropNotice }) : null;
  try {
    const focused = document.activeElement;
    guard?.watch(field);
    typeInto(field, secret);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    return await probe({ secret, form, field, twin, out, shadow });
  } finally {
    guard?.stop();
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
