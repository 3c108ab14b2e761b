// Encryption to a public key, with age (https://age-encryption.org), for what must be kept while the vault is locked.
import { fromBase64, toBase64 } from './base64.ts';
import { loadAge } from './load-age.ts';

export async function makeBoxKeys(): Promise<{ identity: string; recipient: string }> {
  const { generateX25519Identity, identityToRecipient } = await loadAge();
  const identity = await generateX25519Identity();
  return { identity, recipient: await identityToRecipient(identity) };
}

export async function sealBox(value: unknown, recipient: string): Promise<string> {
  const { Encrypter } = await loadAge();
  const encrypter = new Encrypter();
  encrypter.addRecipient(recipient);
  return toBase64(await encrypter.encrypt(JSON.stringify(value)));
}

/** Throws when the box is for another key. */
export async function openBox<Value>(box: string, identity: string): Promise<Value> {
  const { Decrypter } = await loadAge();
  const decrypter = new Decrypter();
  decrypter.addIdentity(identity);
  return JSON.parse(await decrypter.decrypt(fromBase64(box), 'text')) as Value;
}
