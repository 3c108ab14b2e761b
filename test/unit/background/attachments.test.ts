import { randomBytes } from 'node:crypto';
import { PureCrypto } from '@bitwarden/sdk-internal';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { decryptAttachment } from '../../../src/core/crypto/attachment.ts';
import { parseKey } from '../../../src/core/crypto/keys.ts';
import { signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { attach } from '../../sandbox/attachments.ts';

let member;
beforeAll(async () => void (member = await signedInMember(startBackground())));
afterAll(() => member?.close());

/** A restricted item with one file. */
async function itemWith(plain: Buffer, { reprompt = false, keyless = false } = {}) {
  const id = await member.addItem({ name: 'Contract', password: 'hidden', reprompt });
  const served = attach(member.sandbox, { id, ownerKey: member.organization.key }, 'résumé.pdf', plain, {
    keyless,
  });
  await member.sync();
  return { id, served, outcome: () => member.outcome('attachment.open', { id, at: 0 }) };
}

async function download(id: string) {
  const { name, token, parts } = await member.keyveil.send('attachment.open', { id, at: 0 });
  const read = [];
  for (let part = 0; part < parts; part++)
    read.push(Buffer.from(await member.keyveil.send('attachment.part', { token, part }), 'base64'));
  expect(await member.outcome('attachment.part', { token, part: 0 })).toBe('popup_downloadInterrupted');
  return { name, bytes: Buffer.concat(read) };
}

test.each([
  ['empty', 0, false],
  ['of several parts', 4 * 2 ** 20 + 1, false],
  ['without a key of its own', 100, true],
])('a restricted member gets a file that is %s, byte for byte', async (_what, size, keyless) => {
  const plain = randomBytes(size);
  const { id, served } = await itemWith(plain, { keyless });
  const { name, bytes } = await download(id);
  expect([name, bytes.equals(plain)]).toEqual(['résumé.pdf', true]);
  expect(served.headers).toEqual([expect.not.objectContaining({ authorization: expect.anything() })]);
});

test('a file that was changed, cut short or swapped for another is refused', async () => {
  const [{ served, outcome }, other] = [await itemWith(randomBytes(100)), await itemWith(randomBytes(100))];
  const whole = served.file;
  const flipped = (at: number) => Buffer.from(whole.with(at, whole[at] ^ 2));
  for (const file of [
    ...[0, 1, 20, 60].map(flipped),
    whole.subarray(0, -16),
    Buffer.of(),
    other.served.file,
  ]) {
    served.file = file;
    expect(await outcome()).toBe('popup_attachmentDamaged');
  }
});

test('a file at an address without https is not asked for', async () => {
  const { served, outcome } = await itemWith(randomBytes(10));
  served.url = `data:;base64,${served.file.toString('base64')}`;
  expect(await outcome()).toBe('popup_attachmentAddress');
});

test('a missing file and a missing attachment are told apart', async () => {
  const { id, served, outcome } = await itemWith(randomBytes(10));
  served.status = 404;
  expect(await outcome()).toBe('server_refused');
  expect(await member.outcome('attachment.open', { id, at: 1 })).toBe('popup_attachmentGone');
});

test('an item that asks for the master password again does so for its files', async () => {
  const { id, outcome } = await itemWith(randomBytes(10), { reprompt: true });
  expect(await outcome()).toBe('gate_reprompt');
  await member.keyveil.send('item.reprompt', { id, password: member.account.password });
  expect(await outcome()).toBe('allowed');
});

test('a lock drops a file that waits for the popup', async () => {
  const { id } = await itemWith(randomBytes(10));
  const { token } = await member.keyveil.send('attachment.open', { id, at: 0 });
  await member.lock();
  await member.unlock();
  expect(await member.outcome('attachment.part', { token, part: 0 })).toBe('popup_downloadInterrupted');
});

test.each(['aes256_cbc_hmac', 'xchacha20_poly1305'])(
  "a file from Bitwarden's SDK opens: %s",
  async (kind) => {
    const key = PureCrypto[`make_user_key_${kind}`]();
    const plain = new Uint8Array(randomBytes(1000));
    const file = PureCrypto.symmetric_encrypt_filedata(plain, key);
    expect(await decryptAttachment(file, parseKey(key))).toEqual(plain);
  },
);
