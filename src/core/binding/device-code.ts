import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { fromBase64, toBase64 } from '../crypto/base64.ts';
import { fromUtf8, toUtf8 } from '../crypto/bytes.ts';
import { Problem } from '../problem.ts';
import { isRecipient } from './age.ts';

const VERSION = 1;

const text = v.pipe(v.string(), v.maxLength(256));
const claimSchema = v.object({ version: v.literal(VERSION), userId: text, email: text, label: text });

/** What a member sends to an admin. Anyone can make one: all but the key is only a claim. */
export interface DeviceCode {
  recipient: string;
  userId: string;
  email: string;
  /** Such as "Chrome, Windows". */
  label: string;
}

const checksumOf = (body: string) => bytesToHex(sha256(toUtf8(body))).slice(0, 8);

/** `<age recipient>.<claim as base64>.<checksum>`, without spaces, so that a chat passes it on whole. */
export function writeDeviceCode({ recipient, userId, email, label }: DeviceCode): string {
  const claim = toBase64(toUtf8(JSON.stringify({ version: VERSION, userId, email, label })));
  const body = `${recipient}.${claim.replaceAll('=', '')}`;
  return `${body}.${checksumOf(body)}`;
}

function readClaim(encoded: string): unknown {
  try {
    return JSON.parse(fromUtf8(fromBase64(encoded)));
  } catch {
    return null;
  }
}

/** Throws a `Problem` that says what is wrong with it. */
export async function readDeviceCode(typed: string): Promise<DeviceCode> {
  const code = typed.replaceAll(/\s/g, '');
  if (code === '') throw new Problem('binding_codeEmpty');
  if (/AGE-SECRET-KEY/i.test(code)) throw new Problem('binding_codeIsKey');
  if (!code.startsWith('age1')) throw new Problem('binding_codeForeign');
  const [recipient = '', encoded = '', checksum, ...rest] = code.split('.');
  if (rest.length > 0 || checksum !== checksumOf(`${recipient}.${encoded}`))
    throw new Problem('binding_codeDamaged');
  const claim = readClaim(encoded);
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), claim))
    throw new Problem('binding_codeNewer');
  if (!v.is(claimSchema, claim) || !(await isRecipient(recipient))) throw new Problem('binding_codeDamaged');
  return { recipient, userId: claim.userId, email: claim.email, label: claim.label };
}
