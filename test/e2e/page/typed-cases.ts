// Model-labelled forms that a member has typed in, each with the username and the password to save.
import { bare, button, form, masked, text } from './form-parts.ts';

const is = (value: string) => `data-typed="${value}"`;
const user = text('Username', is('ada'));
const [old, fresh] = [is('old'), is('new')];

export const typedCases: Record<string, [markup: string, saved: string | null]> = {
  'a login': [form(user, masked('Password', fresh), button('Log in')), 'ada new'],
  'the current password first': [
    form(masked('Current password', old), masked('New password', fresh), masked('Confirm', fresh)),
    ' new',
  ],
  'the current password last': [
    form(masked('Nieuw wachtwoord', fresh), masked('Herhaal', fresh), masked('Huidig wachtwoord', old)),
    ' new',
  ],
  'a plain password that confirms the change': [
    form(masked('New password', fresh), masked('Your password', old), button('Save')),
    ' new',
  ],
  'three unnamed boxes, the old one last': [form(bare('a', fresh), bare('b', fresh), bare('c', old)), ' new'],
  'three unnamed boxes, the old one first': [
    form(bare('a', old), bare('b', fresh), bare('c', fresh)),
    ' new',
  ],
  'two unnamed boxes': [form(bare('a', old), bare('b', fresh), button('Save')), ' new'],
  'roles in autocomplete alone': [
    form(
      bare('a', `autocomplete="new-password" ${fresh}`),
      bare('b', `autocomplete="current-password" ${old}`),
    ),
    ' new',
  ],
  'a new password whose eye is on': [form(masked('Old password', old), text('New password', fresh)), ' new'],
  'a change of PIN': [
    form(masked('New PIN', fresh), masked('Repeat PIN', fresh), masked('Old PIN', old)),
    ' new',
  ],
  ...Object.fromEntries(
    ['One-time code', 'Token', 'PIN', 'Passcode', 'Security answer', 'Code', ''].map((label) => [
      `a masked "${label}" after the password`,
      [form(user, masked('Password', fresh), masked(label, is('482737')), button('Log in')), 'ada new'],
    ]),
  ),
  'a passcode before the password': [
    form(user, masked('RSA passcode', is('482737')), masked('Password', fresh)),
    'ada new',
  ],
  'a company before the username': [
    form(text('Company', is('acme')), user, masked('Password', fresh)),
    'ada new',
  ],
  'a masked username and a PIN': [
    form(masked('Customer number', is('77')), masked('PIN', fresh), button('Sign in')),
    '77 new',
  ],
  'a sign-up beside an empty login': [
    form(text('Email'), masked('Password'), button('Log in')) +
      form(user, masked('Password', fresh), masked('Again', fresh), button('Register')),
    'ada new',
  ],
  'a code step': [form(masked('Code', is('482737')), button('Verify')), null],
  'a stand-in': [form(user, '<input name="passwordText" value="Password">'), null],
  'a repeat that differs': [form(masked('New password', fresh), masked('Confirm', is('nwe'))), 'unclear'],
  'only the current password': [form(masked('Current password', old), masked('New password')), 'unclear'],
};
