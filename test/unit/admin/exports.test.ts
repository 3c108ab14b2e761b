import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { tableFile } from '../../../src/core/audit/table-file.ts';
import { itemAccessTable, matrixTable } from '../../../src/core/audit/tables.ts';
import { item, member, organization } from '../access/build.ts';

const engine = buildEngine(
  organization('bitwarden', {
    members: [
      member('m', { A: 'editHidden', B: 'view' }),
      member('gone', { A: 'edit' }, { status: 'revoked' }),
    ],
    items: [item('a', ['A']), item('b', ['B']), item('none', [])],
  }),
);
const text = async (table, format) => (await tableFile(table, format)).text();
const names = (...values) => ({ columns: ['name'], rows: values.map((value) => [value]) });

test('item access has a row for each member and item they reach', async () => {
  expect(parse(await text(itemAccessTable(engine), 'csv'), { columns: true })).toMatchObject([
    { member: 'm@example.com', item_id: 'a', can_edit: 'true', can_see_password: 'false' },
    { member: 'm@example.com', item_id: 'b', can_edit: 'false', can_see_password: 'true' },
  ]);
});

test('the matrix exports as JSON', async () => {
  expect(JSON.parse(await text(matrixTable(engine), 'json'))).toMatchObject([
    { member: 'm@example.com', collection: 'A', grant: 'editHidden', can_see_password: false },
    { member: 'm@example.com', collection: 'B', grant: 'view', can_see_password: true },
  ]);
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1', '  =1', '＝1', 'a;=1', 'a\n=1', '=1","=2'])(
  'the name %j stays text in a spreadsheet',
  async (name) => {
    const [, [cell]] = parse(await text(names(name), 'csv'));
    expect(cell).not.toMatch(/(^|[;\t\r\n])\s*[=+\-@＝]/);
    expect(cell.replaceAll("'", '')).toBe(name);
    expect(JSON.parse(await text(names(name), 'json'))).toEqual([{ name }]);
  },
);

test('other names come back as they were, however many there are', async () => {
  const many = [
    'Café "日本" 🔐, <i>',
    'two\nlines',
    'a-b; c',
    ...Array.from({ length: 12_000 }, (_, at) => `n${at}`),
  ];
  expect(parse(await text(names(...many), 'csv')).flat()).toEqual(['name', ...many]);
  expect(JSON.parse(await text(names(...many), 'json')).map(({ name }) => name)).toEqual(many);
  expect(JSON.parse(await text(names(), 'json'))).toEqual([]);
});
