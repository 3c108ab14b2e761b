import { csvFormatRows } from 'd3-dsv';
import type { Cell, Table } from './tables.ts';

export type FileFormat = 'csv' | 'json';

const BATCH = 5000;

function* batches(rows: Iterable<Cell[]>): Generator<Cell[][]> {
  let batch: Cell[][] = [];
  for (const row of rows) {
    if (batch.push(row) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/**
 * A spreadsheet runs a cell that starts with one of these signs, also in their wide forms. One that is set
 * to semicolons or tabs starts a new cell after each, quoted or not.
 */
const FORMULA = /(^|[;\t\r\n])([\s"]*)(?=[=+\-@＝＋－＠])/g;

const asText = (cell: Cell) => (typeof cell === 'string' ? cell.replaceAll(FORMULA, "$1$2'") : String(cell));

const csvLines = (rows: Cell[][]) => `${csvFormatRows(rows.map((row) => row.map(asText)))}\n`;

function* parts({ columns, rows }: Table, format: FileFormat): Generator<string> {
  if (format === 'csv') {
    yield csvLines([columns]);
    for (const batch of batches(rows)) yield csvLines(batch);
    return;
  }
  const entry = (row: Cell[]) =>
    JSON.stringify(Object.fromEntries(columns.map((name, at) => [name, row[at]])));
  let separator = '';
  yield '[';
  for (const batch of batches(rows)) {
    yield `${separator}\n${batch.map(entry).join(',\n')}`;
    separator = ',';
  }
  yield '\n]\n';
}

/** UTF-8. Written in pieces that leave the heap at once, with a pause now and then to keep the page alive. */
export async function tableFile(table: Table, format: FileFormat): Promise<Blob> {
  const pieces: Blob[] = [];
  for (const part of parts(table, format)) {
    // A tab in the background gets one timer a second, and has nobody to answer to.
    if (pieces.push(new Blob([part])) % 4 === 0 && globalThis.document?.hidden !== true) {
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return new Blob(pieces, { type: format === 'csv' ? 'text/csv;charset=utf-8' : 'application/json' });
}
