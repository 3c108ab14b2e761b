import { dsvFormat } from 'd3-dsv';
import type { Cell, Table } from './tables.ts';

/** `excel` is a CSV that opens by a double click. `csv` and `json` are for scripts, and never change. */
export type FileFormat = 'csv' | 'json' | 'excel';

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

/** Excel takes the system's list separator, which is a semicolon wherever the comma is the decimal sign. */
const separatorIn = (language?: string) => ((1.5).toLocaleString(language).includes(',') ? ';' : ',');

function* parts({ columns, rows }: Table, format: FileFormat, language?: string): Generator<string> {
  if (format !== 'json') {
    const { formatRows } = dsvFormat(format === 'excel' ? separatorIn(language) : ',');
    const csvLines = (lines: Cell[][]) => `${formatRows(lines.map((row) => row.map(asText)))}\n`;
    // Without a byte-order mark Excel reads the file in the system's old code page.
    yield (format === 'excel' ? '\uFEFF' : '') + csvLines([columns]);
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
export async function tableFile(table: Table, format: FileFormat, language?: string): Promise<Blob> {
  const pieces: Blob[] = [];
  for (const part of parts(table, format, language)) {
    // A tab in the background gets one timer a second, and has nobody to answer to.
    if (pieces.push(new Blob([part])) % 4 === 0 && globalThis.document?.hidden !== true) {
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return new Blob(pieces, { type: format === 'json' ? 'application/json' : 'text/csv;charset=utf-8' });
}
