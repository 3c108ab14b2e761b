import { makeThrowaway, outcome, type Outcome, outcomeOf, type Stopped } from '../../core/ways-out.ts';
import { findLogin } from '../../page/find/login.ts';
import { isVisible } from '../../page/find/visible.ts';
import { startGuard } from '../../page/guard/guard.ts';
import { dropNotice, isOnShow, make, type TestForm, withTestForm } from './test-form.ts';

const FRAMES = 3;
/** A tab that is out of view paints nothing, and would never report a frame. */
const FRAME_WAIT_MS = 400;
const SUBMIT_WAIT_MS = 6000;

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** What sites do when their eye button is pressed. */
const EYE_BUTTONS: ((testForm: TestForm) => unknown)[] = [
  ({ field }) => (field.type = 'text'),
  ({ field }) => field.replaceWith(make('input', { value: field.value })),
  ({ field, out }) => out.append(...Array.from(field.value, (letter) => make('b', { textContent: letter }))),
  ({ field, twin }) => (twin.placeholder = field.value),
  ({ field }) => (field.title = field.value),
  ({ field, shadow }) => shadow.append(field.value),
  ({ field, twin }) => twin.addEventListener('click', () => (twin.value = field.value)),
];

async function showsInAnyFrame(testForm: TestForm): Promise<boolean> {
  for (let frame = 0; frame < FRAMES; frame++) {
    const painted = await Promise.race([new Promise(requestAnimationFrame), pause(FRAME_WAIT_MS)]);
    if (isOnShow(testForm)) return true;
    if (painted === undefined) break;
  }
  return false;
}

/** Stopped means that it gets the secret out without the guard, and does not with it. */
async function attempt(
  container: HTMLElement,
  getsOut: (testForm: TestForm) => boolean | Promise<boolean>,
): Promise<Stopped> {
  if (!(await withTestForm(container, false, getsOut))) return null;
  return !(await withTestForm(container, true, getsOut));
}

async function attemptEach(
  container: HTMLElement,
  ways: Parameters<typeof attempt>[1][],
): Promise<Stopped[]> {
  const attempts: Stopped[] = [];
  for (const way of ways) attempts.push(await attempt(container, way));
  return attempts;
}

const pressing = (eye: (testForm: TestForm) => unknown) => (testForm: TestForm) => {
  eye(testForm);
  testForm.twin.click();
  return showsInAnyFrame(testForm);
};

const keepsValueAfter = (event: () => Event) => (testForm: TestForm) => {
  testForm.field.dispatchEvent(event());
  return testForm.field.value === testForm.secret;
};

const allows = (type: string) => (testForm: TestForm) =>
  testForm.field.dispatchEvent(new Event(type, { bubbles: true, cancelable: true }));

async function isEmptiedAfterSubmit({ form, field }: TestForm): Promise<boolean> {
  form.requestSubmit();
  for (const end = Date.now() + SUBMIT_WAIT_MS; field.value && Date.now() < end;) await pause(100);
  return field.value === '';
}

function isEchoRemoved(container: HTMLElement): boolean {
  const secret = makeThrowaway();
  const echo = container.appendChild(make('input', { type: 'password', defaultValue: secret }));
  const guard = startGuard(secret, { echo: true, onNotice: dropNotice });
  const removed = !`${echo.value}${echo.outerHTML}`.includes(secret);
  guard.stop();
  echo.remove();
  return removed;
}

/** Whether the real field finder takes a login's password box, after `change` has made it a wrong place. */
function takesField(container: HTMLElement, change: (field: HTMLInputElement) => unknown): boolean {
  const form = container.appendChild(make('form'));
  const field = make('input', { type: 'password', name: 'password', autocomplete: 'current-password' });
  form.append(make('input', { name: 'username' }), field);
  change(field);
  const taken = findLogin(document, (input) => form.contains(input) && isVisible(input))?.password === field;
  form.remove();
  return taken;
}

function probeFieldFinder(container: HTMLElement): Outcome[] {
  const control = takesField(container, () => {});
  const passesOver = (type: string, style: string) =>
    control
      ? !takesField(container, (field) => {
          field.type = type;
          field.style.cssText = style;
        })
      : null;
  const traps = [
    'display:none',
    'opacity:0',
    'position:fixed;left:-9999px',
    'width:1px;height:1px;padding:0;border:0',
  ];
  return [
    outcomeOf('textBox', [
      passesOver('text', ''),
      passesOver('search', ''),
      passesOver('text', '-webkit-text-security:disc'),
    ]),
    outcomeOf(
      'trapField',
      traps.map((style) => passesOver('password', style)),
    ),
  ];
}

/** The ways out in a page, tried inside `container` with the code that runs in real pages. */
export async function probePage(container: HTMLElement): Promise<Outcome[]> {
  const menus = [
    () => new MouseEvent('contextmenu', { bubbles: true }),
    () => new MouseEvent('mousedown', { bubbles: true, button: 2, shiftKey: true }),
    () => new KeyboardEvent('keydown', { bubbles: true, key: 'ContextMenu' }),
  ];
  const leaving = keepsValueAfter(() => new Event('pagehide'));
  const readable = await withTestForm(container, true, ({ field, secret }) => field.value === secret);
  return [
    ...probeFieldFinder(container),
    outcomeOf('showPasswordButton', await attemptEach(container, EYE_BUTTONS.map(pressing))),
    outcomeOf('browserReveal', await attemptEach(container, menus.map(keepsValueAfter))),
    outcomeOf('copyFromField', await attemptEach(container, ['copy', 'cut', 'dragstart'].map(allows))),
    outcomeOf('leftInPage', [
      await attempt(container, leaving),
      isEchoRemoved(container),
      await withTestForm(container, true, isEmptiedAfterSubmit),
    ]),
    readable
      ? outcome('developerTools', 'open', { key: 'selfcheck_readable' })
      : outcomeOf('developerTools', [null]),
  ];
}
