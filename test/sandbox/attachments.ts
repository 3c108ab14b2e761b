import { randomUUID } from 'node:crypto';
import { encrypt, makeKey } from './client/crypto.ts';
import type { SandboxServer } from './server/index.ts';

// The first interceptor that answers a sync must know every file.
const byItem = new Map<string, object[]>();

/** An attachment's bytes as Bitwarden's clients upload them: the type, the IV, the MAC and the ciphertext. */
function encryptFile(plain: Buffer, key: Buffer): Buffer {
  const [iv, data, mac] = encrypt(plain, key)
    .slice(2)
    .split('|')
    .map((part) => Buffer.from(part, 'base64'));
  return Buffer.concat([Buffer.of(2), iv, mac, data]);
}

/**
 * Has the sandbox serve a file with an item that has no key of its own. A test may change what it returns.
 * A `keyless` one is of the oldest kind, which is under the owner's key.
 */
export function attach(
  sandbox: SandboxServer,
  item: { id: string; ownerKey: Buffer },
  name: string,
  plain: Buffer,
  { keyless = false } = {},
) {
  const id = randomUUID();
  const key = keyless ? item.ownerKey : makeKey();
  const path = `/attachments/${item.id}/${id}`;
  const listed = {
    id,
    fileName: encrypt(name, item.ownerKey),
    key: keyless ? null : encrypt(key, item.ownerKey),
  };
  const served = { url: sandbox.url + path, file: encryptFile(plain, key), status: 200, headers: [] };
  byItem.set(item.id, [listed]);
  sandbox.intercept((exchange) => {
    if (exchange.path === `/api/ciphers/${item.id}/attachment/${id}`)
      return { body: { ...listed, url: served.url } };
    if (exchange.path === path) {
      served.headers.push(exchange.headers);
      return { status: served.status, body: served.file };
    }
    if (exchange.path !== '/api/sync') return;
    const reply = exchange.answer();
    for (const cipher of reply.body.ciphers ?? []) cipher.attachments = byItem.get(cipher.id) ?? null;
    return reply;
  });
  return served;
}
