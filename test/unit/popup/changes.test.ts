import { expect, test } from 'vitest';
import { changesOf, isChanged, rebase } from '../../../src/ui/popup/editor/changes.ts';
import { restrictDraft } from '../../../src/core/item/form.ts';

const text = (at, name, value) => ({ at, type: 0, name, value, linkedId: null });
const hidden = (at, name, value = null) => ({ at, type: 1, name, value, linkedId: null });
const address = (at, uri) => ({ at, uri, match: null });
const base = {
  type: 1,
  values: { name: 'Desk', notes: '', 'login.username': 'ada' },
  reprompt: false,
  uris: [address(0, 'a.example'), address(2, 'b.example')],
  fields: [text(0, 'Account', '1'), hidden(1, 'PIN')],
};

test('only what differs is a change, and empty new rows are none', () => {
  const blank = {
    ...base,
    uris: [...base.uris, address(null, ' ')],
    fields: [...base.fields, hidden(null, '')],
  };
  expect(isChanged(base, blank)).toBe(false);
  const form = { ...base, values: { ...base.values, notes: 'new' }, uris: [address(0, ''), base.uris[1]] };
  expect(changesOf(base, form)).toEqual({
    values: { notes: 'new' },
    uris: { put: [], remove: [0] },
    fields: { put: [], remove: [] },
  });
});

test('an emptied secret is a change, though the form never held it', () => {
  const form = { ...base, values: { ...base.values, 'login.password': '' } };
  expect(changesOf(base, form).values).toEqual({ 'login.password': '' });
});

test("a rebase follows rows that someone else's save moved, and keeps what they added", () => {
  const mine = {
    ...base,
    uris: [base.uris[1]],
    fields: [text(0, 'Account', '2'), hidden(1, 'Code'), text(null, 'Mine', 'm')],
  };
  const theirs = {
    ...base,
    values: { ...base.values, 'login.username': 'grace' },
    uris: [address(0, 'c.example'), address(1, 'b.example'), address(2, 'a.example')],
    fields: [hidden(0, 'Theirs'), hidden(1, 'PIN'), text(2, 'Account', '1')],
  };
  expect(rebase(base, mine, theirs)).toEqual({
    ...theirs,
    uris: theirs.uris.slice(0, 2),
    fields: [hidden(0, 'Theirs'), hidden(1, 'Code'), text(2, 'Account', '2'), text(null, 'Mine', 'm')],
  });
});

test('a row that the member changed and someone else removed comes back as a new one', () => {
  const mine = { ...base, fields: [text(0, 'Account', '2'), base.fields[1]] };
  const theirs = { ...base, fields: [hidden(0, 'PIN')] };
  expect(rebase(base, mine, theirs).fields).toEqual([hidden(0, 'PIN'), text(null, 'Account', '2')]);
});

test('a restricted draft keeps the plain typing and nothing else', () => {
  const form = {
    ...base,
    values: { ...base.values, notes: 'kept', 'login.password': 'typed' },
    uris: [],
    fields: [hidden(1, 'PIN', 'typed'), hidden(null, 'New', 'typed'), text(null, 'Plain', 'kept')],
  };
  expect(restrictDraft({ base, form }).form).toEqual({
    ...base,
    values: { ...base.values, notes: 'kept' },
    fields: [hidden(1, 'PIN'), text(null, 'Plain', 'kept')],
  });
});
