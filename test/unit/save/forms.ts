import type { Box } from '../../../src/core/listener-protocol.ts';

/** A box as the listener describes one that the member typed into. */
export function text(label: string, value = '', more: Partial<Box> = {}): Box {
  const shape = { masked: false, type: 'text', names: ['', ''], autocomplete: '', maxLength: -1, form: 0 };
  return { ...shape, label, value, filled: value !== '', typed: value !== '', ...more };
}

export const masked = (label: string, value = '', more: Partial<Box> = {}) =>
  text(label, value, { masked: true, type: 'password', ...more });

export const LOGIN_FORM = [masked('Password')];
export const CHANGE_FORM = [masked('Old password'), masked('New password'), masked('New password again')];

/** The answer to `look` of a page that came after the form's. */
export const nextPage = (more = {}) => ({
  loadedAt: 2,
  status: 200,
  messages: [],
  boxes: [],
  invalid: false,
  awaitsPassword: false,
  ...more,
});
