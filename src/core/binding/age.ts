// All the cryptography of device binding: age (https://age-encryption.org) with X25519 keys.
import { fromBase64, toBase64 } from '../crypto/base64.ts';
import { loadAge } from '../crypto/load-age.ts';

/** A private key: `AGE-SECRET-KEY-1…`, or a device's own, whose bytes no script can read. */
export type Identity = string | CryptoKey;

export async function makeIdentity(): Promise<string> {
  return (await loadAge()).generateX25519Identity();
}

/** The public half, `age1…`. */
export async function recipientOf(identity: Identity): Promise<string> {
  return (await loadAge()).identityToRecipient(identity);
}

/** An age file, as one line of base64. */
export async function encryptJson(value: unknown, recipients: string[]): Promise<string> {
  const { Encrypter } = await loadAge();
  const encrypter = new Encrypter();
  for (const recipient of recipients) encrypter.addRecipient(recipient);
  return toBase64(await encrypter.encrypt(JSON.stringify(value)));
}

/** Undefined when the file is damaged, or not for this identity: age cannot always tell which. */
export async function decryptJson(file: string, identity: Identity): Promise<unknown> {
  const { Decrypter } = await loadAge();
  try {
    const decrypter = new Decrypter();
    decrypter.addIdentity(identity);
    return JSON.parse(await decrypter.decrypt(fromBase64(file), 'text'));
  } catch {
    return undefined;
  }
}

/** Tried rather than parsed: one recipient that cannot be encrypted to would stop every key replacement. */
export async function isRecipient(text: string): Promise<boolean> {
  return /^age1[a-z\d]{58}$/.test(text) && encryptJson(null, [text]).then(Boolean, () => false);
}

/** A key as people keep it: in any case, wrapped over lines, or in age's own file. Null when its checksum fails. */
export async function parseIdentity(typed: string): Promise<string | null> {
  const identity = typed.replaceAll(/#.*|\s/g, '').toUpperCase();
  if (!identity.startsWith('AGE-SECRET-KEY-1')) return null;
  return recipientOf(identity).then(
    () => identity,
    () => null,
  );
}
