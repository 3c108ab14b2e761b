// Every place where a `Secret` is unwrapped. The linter allows `expose` in no other file, so what is not
// listed here cannot get a secret. Whether it may is decided before: see read-field.ts and fill-conditions.ts.
import type { WebRequest } from 'webextension-polyfill';
import type { Bytes } from '../../core/crypto/bytes.ts';
import { encryptText } from '../../core/crypto/enc-string.ts';
import { signEs256 } from '../../core/crypto/es256.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { totpCode } from '../../core/crypto/totp.ts';
import { type FieldValue, Secret } from '../../core/item/secret.ts';
import type { Guarded, GuardOrder, PageFill, Slot } from '../../core/page-protocol.ts';
import type { ByteString } from '../../core/swap/byte-string.ts';
import { echoScrubber } from '../../core/swap/scrub.ts';
import { findDecoy, type OutgoingRequest } from '../../core/swap/swap.ts';
import { writeClipboard } from '../../platform/clipboard.ts';
import {
  decryptJsonRecord,
  type EncryptedRecord,
  encryptJsonRecord,
} from '../../platform/encrypted-records.ts';
import { type FrameId, sendToFrame } from '../../platform/frames.ts';
import { askScript } from '../../platform/page-script.ts';

function expose(value: FieldValue): string {
  return value instanceof Secret ? value.expose() : value;
}

// To the member. Never for a restricted item.

/** A field that the member asked to see, or a password that they typed into a page and want to save. */
export function showInPopup(value: FieldValue): string {
  return expose(value);
}

/** False when the browser refuses. */
export function copyToClipboard(value: FieldValue): Promise<boolean> {
  return writeClipboard(expose(value));
}

/** Whether the member typed a password that the vault has. The answer tells as much as showing it would. */
export function isSameAsTyped(value: FieldValue, typed: string): boolean {
  return expose(value) === typed;
}

// To the site.

/** Has the page's script type the values. Resolves to the slots that it wrote. */
export async function typeIntoPage(frame: FrameId, fill: PageFill<FieldValue>): Promise<Slot[]> {
  const entries = fill.entries.map((entry) => ({ ...entry, value: expose(entry.value) }));
  return (await askScript(frame, 'put', { ...fill, entries })) ?? [];
}

/** What a box that takes `length` characters keeps of a longer value, still a secret if it was one. Else null. */
export function cutToLength(value: FieldValue, length: number): FieldValue | null {
  const text = expose(value);
  if (text.length <= length) return null;
  return value instanceof Secret ? new Secret(text.slice(0, length)) : text.slice(0, length);
}

/** The browser's answer to an HTTP Basic challenge. */
export function answerBasicAuth(username: string, password: FieldValue): WebRequest.BlockingResponse {
  return { authCredentials: { username, password: expose(password) } };
}

/** For sealed fill: `swap` puts the secrets into the login request, and `scrub` takes them out of its reply. */
export function swapIntoRequest(
  swaps: { decoy: string; names: string[]; value: FieldValue }[],
  username: string,
) {
  const exposed = swaps.map((each) => ({ ...each, secret: expose(each.value) }));
  // A password that is also the username is no secret, and the site's pages need that word.
  const scrubbers = exposed.flatMap(({ decoy, secret }) =>
    secret && secret !== username ? echoScrubber(secret, decoy) : [],
  );
  return {
    swap: (request: OutgoingRequest) =>
      exposed.reduce((sofar, { decoy, names, secret }) => {
        const found = findDecoy(sofar, decoy, names, username);
        return found && !found.refusal ? found.swap(secret) : sofar;
      }, request),
    scrub: (bytes: ByteString, name?: string) =>
      scrubbers.reduce((sofar, scrub) => scrub(sofar, name), bytes),
  };
}

/** A passkey's signature. The key itself goes nowhere. Throws a `CryptoFault` unless it is a P-256 key. */
export function signWithPasskey(privateKey: Secret, signed: Bytes): Promise<Bytes> {
  return signEs256(expose(privateKey), signed);
}

// To the guard, which must know a value to keep it from being painted.

/** Resolves to whether the guard script is there to take the order. */
export function sendToGuard(frame: FrameId, order: GuardOrder<FieldValue>): Promise<boolean> {
  const guard = order.guard.map((guarded) => ({ ...guarded, values: guarded.values.map(expose) }));
  return sendToFrame(frame, { ...order, guard }).then(Boolean, () => false);
}

/** Keeps the values for the guard of a later page, in which the site may repeat them. */
export function encryptForGuard(name: string, guarded: Guarded<FieldValue>, key: CryptoKey) {
  return encryptJsonRecord(name, { ...guarded, values: guarded.values.map(expose) }, key);
}

export async function decryptForGuard(
  name: string,
  record: EncryptedRecord,
  key: CryptoKey,
): Promise<Guarded<Secret>> {
  const { values, username } = await decryptJsonRecord<Guarded>(name, record, key);
  return { values: values.map((value) => new Secret(value)), username };
}

// To something derived from the secret, which every member with the item may have.

/** The code at `now`, and its period in seconds. Null for a seed that holds no key. */
export function oneTimeCodeOf(seed: FieldValue, now: number): { code: string; period: number } | null {
  return totpCode(expose(seed), now);
}

/** Empty for a card number so short that four digits would give most of it away. */
export function lastFourOf(cardNumber: FieldValue): string {
  const digits = expose(cardNumber).replaceAll(/\D/g, '');
  return digits.length >= 12 ? digits.slice(-4) : '';
}

/** The ciphertext for an item's history, with `label` before the old value. Null when nothing was replaced. */
export function encryptForHistory(
  label: string,
  old: FieldValue,
  typed: string,
  key: SymmetricKey,
): string | null {
  const value = expose(old);
  return value && value !== typed ? encryptText(label + value, key) : null;
}
