import { expect, test } from 'vitest';
import { complaintsIn, outcomeOf } from '../../../src/background/save/outcome.ts';
import { intentOf, passwordBoxesOf, typedLoginOf } from '../../../src/background/save/read-form.ts';
import { CHANGE_FORM, LOGIN_FORM, masked, nextPage, text } from './forms.ts';

const NEW = { autocomplete: 'new-password' };
const FILLED = { filled: true };

test.each([
  ['a login', [text('Username', 'ada'), masked('Password', 'pw')], 'Sign in', 'login ada pw'],
  [
    'a login marked as new',
    [text('Email', 'a@b.c'), masked('Password', 'pw', NEW)],
    'Log in',
    'login a@b.c pw',
  ],
  ['a login without words', [text('', 'ada'), masked('', 'pw')], '', 'login ada pw'],
  ['a box that the site filled', [text('', 'stored', { typed: false }), masked('', 'pw')], '', 'login  pw'],
  [
    'a company beside the user',
    [text('User', 'ada'), text('Company', 'acme'), masked('Password', 'pw')],
    '',
    'login ada pw',
  ],
  [
    'a login with a code',
    [text('User', 'ada'), masked('Password', 'pw'), masked('One-time code', '123456')],
    '',
    'login ada pw',
  ],
  ['a login with a PIN', [text('Customer number', '77'), masked('PIN', '1234')], '', 'login 77 1234'],
  ['a masked code alone', [masked('Verification code', '123456')], '', null],
  ['a card', [text('Email', 'a@b.c'), masked('CVC', '737')], 'Pay', null],
  ['mail settings', [text('SMTP user', 'mail'), masked('SMTP password', 'pw')], 'Save', null],
  [
    'a sign-up',
    [
      text('First name', 'Ada'),
      text('Email', 'a@b.c'),
      text('Username', 'ada'),
      masked('Password', 'pw'),
      masked('Confirm', 'pw'),
    ],
    '',
    'new ada pw',
  ],
  [
    'a sign-up with one box',
    [text('Email', 'a@b.c'), masked('Password', 'pw')],
    'Create account',
    'new a@b.c pw',
  ],
  ['a repeat that differs', [masked('Password', 'pw'), masked('Repeat password', 'wp')], '', null],
  [
    'a change',
    [masked('Huidig wachtwoord', 'old'), masked('Nieuw wachtwoord', 'pw'), masked('Herhaal', 'pw')],
    '',
    'change  pw',
  ],
  ['a change without words', [masked('', 'old'), masked('', 'pw'), masked('', 'pw')], '', 'change  pw'],
  ['a change without a repeat', [masked('Password', 'old'), masked('New password', 'pw')], '', 'change  pw'],
  [
    'a change that ends with the old one',
    [masked('Password', 'pw'), masked('Confirmation', 'pw'), masked('Current password', 'old')],
    '',
    'change  pw',
  ],
  [
    'a change with the old one filled',
    [masked('Old password', '', FILLED), masked('New password', 'pw')],
    '',
    'change  pw',
  ],
  ['a change with only the old one', [masked('Old password', 'old'), masked('New password')], '', null],
  ['a password that was not typed', [text('Username', 'ada'), masked('Password', '', FILLED)], '', null],
])('what is read from %s', (_what, boxes, wording, expected) => {
  const form = passwordBoxesOf(boxes, wording);
  const login = form && typedLoginOf(boxes, form);
  expect(login && `${form.kind} ${login.username} ${login.password}`).toBe(expected);
});

test.each([
  ['submit', '', 'login', 'send'],
  ['submit', 'Log in with password', 'login', 'send'],
  ['submit', 'Cancel', 'login', 'leave'],
  ['button', 'Inloggen', 'login', 'send'],
  ['button', 'Continue', 'login', 'send'],
  ['link', 'Log in', 'login', 'send'],
  ['button', 'Sign in with Google', 'login', 'leave'],
  ['button', 'Forgot your password?', 'login', 'leave'],
  ['button', 'Register', 'login', 'leave'],
  ['button', '', 'login', 'leave'],
  ['link', 'Pricing', 'login', 'leave'],
  ['button', 'I am human', 'login', null],
  ['button', 'Change password', 'change', 'send'],
  ['button', 'Create account', 'new', 'send'],
  ['link', 'Log in', 'new', 'leave'],
] as const)('a %s that says "%s" on a %s form: %s', (by, wording, kind, intent) => {
  expect(intentOf({ by, wording }, kind)).toBe(intent);
});

const SAME = { loadedAt: 1 };
const STILL_TYPED = CHANGE_FORM.map((box) => ({ ...box, filled: true }));

test.each([
  ['login', 'a page without the form', {}, 'accepted'],
  ['login', 'the form again', { boxes: LOGIN_FORM }, 'refused'],
  ['login', 'the form again, marked as new', { boxes: [masked('Password', '', NEW)] }, 'refused'],
  ['login', 'status 401', { status: 401 }, 'refused'],
  ['login', 'a page that only complains', { messages: ['Wrong password'] }, 'refused'],
  ['login', 'a complaint in Dutch', { messages: ['Inloggen mislukt'] }, 'refused'],
  ['login', 'a dashboard with failures', { messages: ['3 failed jobs'] }, 'accepted'],
  ['login', 'a demand for a new password', { boxes: CHANGE_FORM }, 'accepted'],
  ['login', 'a masked code step', { boxes: [masked('One-time code')] }, 'accepted'],
  ['login', 'the same page with its form', { ...SAME, boxes: LOGIN_FORM }, 'waiting'],
  ['login', 'the same page without it', { ...SAME, status: 401 }, 'accepted'],
  ['login', 'the complaint of an earlier try', { ...SAME, messages: ['Invalid credentials'] }, 'waiting'],
  ['new', 'a login', { boxes: LOGIN_FORM }, 'accepted'],
  ['new', 'the form again', { boxes: CHANGE_FORM.slice(1) }, 'refused'],
  ['change', 'the form again, empty', { boxes: CHANGE_FORM }, 'accepted'],
  ['change', 'an invalid box', { boxes: CHANGE_FORM, invalid: true }, 'refused'],
  ['change', 'a complaint', { boxes: CHANGE_FORM, messages: ['This one is too common.'] }, 'refused'],
  ['change', 'the form as it was', { ...SAME, boxes: STILL_TYPED }, 'waiting'],
  [
    'change',
    'a word of success',
    { ...SAME, boxes: STILL_TYPED, messages: ['Password updated'] },
    'accepted',
  ],
] as const)('a %s form that is answered by %s', (kind, _what, page, outcome) => {
  const sent = { kind, loadedAt: 1, complaints: complaintsIn(['Invalid credentials']) };
  expect(outcomeOf(sent, nextPage(page))).toBe(outcome);
});
