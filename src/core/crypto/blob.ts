import * as v from 'valibot';
import { fromBase64 } from './base64.ts';
import { CryptoFault, unpad } from './bytes.ts';
import { CONTENT, decodeCbor, decryptCose } from './cose.ts';
import { decryptKey } from './enc-string.ts';
import type { SymmetricKey } from './keys.ts';

const container = v.object({ format_version: v.literal(1), wrapped_cek: v.string(), envelope: v.string() });
const payload = v.object({ version: v.literal('1'), content: v.unknown() });

function parseContainer(data: unknown): object | null {
  // The official server sends `data` for every item, so most must be turned away without parsing.
  if (typeof data !== 'string' || !data.includes('"format_version"')) return null;
  try {
    const parsed: unknown = JSON.parse(data);
    return typeof parsed === 'object' && parsed && 'format_version' in parsed ? parsed : null;
  } catch {
    return null;
  }
}

/** Whether an item's `data` holds all its fields as one encrypted blob, of any version. */
export function isBlob(data: unknown): boolean {
  return parseContainer(data) !== null;
}

/** The blob's plain `content`, secrets included. Throws for a version that Keyveil does not know. */
export function decryptBlob(data: unknown, itemKey: SymmetricKey): unknown {
  const encrypted = parseContainer(data);
  if (!v.is(container, encrypted)) throw new CryptoFault('unknown blob format');
  const contentKey = decryptKey(encrypted.wrapped_cek, itemKey);
  if (contentKey.kind !== 'cose') throw new CryptoFault('not a blob key');
  const { contentType, plain } = decryptCose(fromBase64(encrypted.envelope), contentKey);
  const opened = contentType === CONTENT.paddedCbor ? decodeCbor(unpad(plain)) : null;
  if (!v.is(payload, opened)) throw new CryptoFault('unknown blob content');
  return opened.content;
}
