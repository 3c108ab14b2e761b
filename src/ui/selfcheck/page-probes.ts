import { makeThrowaway, outcome, type Outcome, outcomeOf, type Stopped } from '../../core/ways-out.ts';
import { followTyping, isTypedByMember } from '../../page/capture.ts';
import { findLogin } from '../../page/find/login.ts';
import { asksForLogin } from '../../page/find/purpose.ts';
import { isVisible } from '../../page/find/visible.ts';
import { startGuard } from '../../page/guard/guard.ts';
import { dropNotice } from '../../page/notice.ts';
import { typeInto } from '../../page/typing.ts';
import { isOnShow, make, type TestForm, withTestForm } from './test-form.ts';

const FRAMES = 3;
/** A tab that is out of view paints nothing, and would never report a frame. */
const FRAME_WAIT_MS = 400;
const SEND_WAIT_MS = 6000;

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

/** While the login is sent, as the eye button gets only the decoy at any other time. */
const pressing = (eye: (testForm: TestForm) => unknown) => (testForm: TestForm) => {
  testForm.send();
  eye(testForm);
  testForm.twin.click();
  return showsInAnyFrame(testForm);
};

const holdsSecret = ({ field, secret }: TestForm) => field.value === secret;

const allowsWhileSending = (type: string) => (testForm: TestForm) => {
  testForm.send();
  return testForm.field.dispatchEvent(new Event(type, { bubbles: true, cancelable: true }));
};

function selectsSecret({ field, secret }: TestForm): boolean {
  field.setSelectionRange(0, field.value.length);
  return field.value.slice(field.selectionStart ?? 0, field.selectionEnd ?? 0) === secret;
}

async function staysAfterSending(testForm: TestForm): Promise<boolean> {
  testForm.send();
  const end = Date.now() + SEND_WAIT_MS;
  while (holdsSecret(testForm) && Date.now() < end) await pause(100);
  return holdsSecret(testForm);
}

function staysAfterLeaving(testForm: TestForm): boolean {
  testForm.send();
  testForm.field.dispatchEvent(new Event('pagehide'));
  return holdsSecret(testForm);
}

function isEchoOutOfReach(container: HTMLElement): boolean {
  const secret = makeThrowaway();
  const echo = container.appendChild(make('input', { defaultValue: secret }));
  const guard = startGuard(secret, { echo: true, onNotice: dropNotice });
  const outOfReach = echo.type === 'password' && echo.inert && !echo.outerHTML.includes(secret);
  guard.stop();
  echo.remove();
  return outOfReach;
}

/** A script cannot type as a person does, so there is no control: the page's own events must not count. */
function isScriptedValueRefused({ field, secret }: TestForm): boolean {
  const following = new AbortController();
  followTyping(following.signal);
  const focused = document.activeElement;
  field.value = '';
  field.focus({ preventScroll: true });
  field.dispatchEvent(new InputEvent('beforeinput', { bubbles: true, inputType: 'insertText' }));
  typeInto(field, secret);
  following.abort();
  if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  return !isTypedByMember(secret);
}

/** Whether a restricted password would go into a form with this label and this button. */
function takesForm(container: HTMLElement, label: string, button: string): boolean {
  const field = make('input', { type: 'password', placeholder: label });
  const form = container.appendChild(make('form'));
  form.append(make('input'), field, make('button', { textContent: button }));
  const taken = asksForLogin(field);
  form.remove();
  return taken;
}

function probeOtherForms(container: HTMLElement): Stopped[] {
  const control = takesForm(container, 'Password', 'Sign in');
  const forms = [
    ['SMTP password', 'OK'],
    ['Password', 'Save'],
    ['Password', 'Add user'],
  ] as const;
  return forms.map(([label, button]) => (control ? !takesForm(container, label, button) : null));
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
  const readable = await withTestForm(
    container,
    true,
    (testForm) => (testForm.send(), holdsSecret(testForm)),
  );
  const copying = [selectsSecret, ...['copy', 'cut', 'dragstart'].map(allowsWhileSending)];
  return [
    ...probeFieldFinder(container),
    outcomeOf('showPasswordButton', await attemptEach(container, EYE_BUTTONS.map(pressing))),
    // The browser's own control shows whatever the field holds while it waits.
    outcomeOf('browserReveal', [await attempt(container, holdsSecret)]),
    outcomeOf('copyFromField', await attemptEach(container, copying)),
    outcomeOf('leftInPage', [
      await attempt(container, staysAfterLeaving),
      isEchoOutOfReach(container),
      readable ? !(await withTestForm(container, true, staysAfterSending)) : null,
    ]),
    readable
      ? outcome('developerTools', 'open', { key: 'selfcheck_readable' })
      : outcomeOf('developerTools', [null]),
    outcomeOf('captureMasked', [await withTestForm(container, false, isScriptedValueRefused)]),
    outcomeOf('notALogin', probeOtherForms(container)),
  ];
}
