import type { Placement } from '../item/placement.ts';
import type { Steps } from '../slices.ts';
import type { VaultOverview } from './views.ts';

export interface WrappedKeys {
  privateKey: string | null;
  /** By organisation id. */
  organizations: Record<string, string>;
}

/** Items that agree in all of this share one class, so that filters and counts walk classes, not items. */
export interface ItemClass extends Placement {
  type: number;
  broken: boolean;
  /** Notes that hold Keyveil's own data. */
  reserved?: true;
}

export interface IndexHead {
  /** Names the code that derived the rows. Keyveil 0.1.0 stored none. */
  derivedBy?: string;
  overview: VaultOverview;
  equivalentDomains: { global: string[][]; own: string[][] };
  keys: WrappedKeys;
  classes: ItemClass[];
  /** The collections that hold Keyveil's own data, which `overview` leaves out. Keyveil 0.1.0 stored none. */
  reserved?: { id: string; organizationId: string; externalId: string | null }[];
}

export const COLUMNS = ['ids', 'digests', 'entries', 'search', 'sites'] as const;
export type Column = (typeof COLUMNS)[number];

/** One row for each item, sorted by name. A column is decoded when it is first read. */
export interface VaultIndex {
  head: IndexHead;
  /** Each row's position in `head.classes`. */
  classOf: Uint32Array;
  column(name: Column): readonly string[];
}

const LINES_IN_A_STEP = 2000;
const encoder = new TextEncoder();
const sizeOf = (pieces: Uint8Array[]) => pieces.reduce((size, piece) => size + piece.length, 0);

function* encodeLines(lines: readonly string[]): Steps<Uint8Array[]> {
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < lines.length; at += LINES_IN_A_STEP) {
    pieces.push(encoder.encode((at > 0 ? '\n' : '') + lines.slice(at, at + LINES_IN_A_STEP).join('\n')));
    yield;
  }
  return pieces;
}

/**
 * The stored form: seven little-endian 32-bit lengths, then the parts they measure. Those are `classOf`, the
 * head as JSON, and each column as UTF-8 lines. Opening it parses only the head, whatever the vault's size.
 */
export function* encodeIndex(index: VaultIndex): Steps<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[][] = [
    [new Uint8Array(index.classOf.buffer, index.classOf.byteOffset, index.classOf.byteLength)],
    [encoder.encode(JSON.stringify(index.head))],
  ];
  for (const name of COLUMNS) parts.push(yield* encodeLines(index.column(name)));
  let at = parts.length * 4;
  const bytes = new Uint8Array(at + sizeOf(parts.flat()));
  const lengths = new DataView(bytes.buffer);
  for (const [position, pieces] of parts.entries()) {
    lengths.setUint32(position * 4, sizeOf(pieces), true);
    for (const piece of pieces) {
      bytes.set(piece, at);
      at += piece.length;
      yield;
    }
  }
  return bytes;
}

export function decodeIndex(bytes: Uint8Array<ArrayBuffer>): VaultIndex {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const lengths = new DataView(bytes.buffer, bytes.byteOffset);
  let at = (COLUMNS.length + 2) * 4;
  let position = 0;
  const nextPart = () => bytes.subarray(at, (at += lengths.getUint32(4 * position++, true)));

  const classOf = new Uint32Array(nextPart().slice().buffer);
  const head = JSON.parse(decoder.decode(nextPart())) as IndexHead;
  const parts = new Map(COLUMNS.map((name) => [name, nextPart()]));
  const decoded: Partial<Record<Column, string[]>> = {};
  const column = (name: Column) =>
    (decoded[name] ??= classOf.length ? decoder.decode(parts.get(name)).split('\n') : []);
  return { head, classOf, column };
}
