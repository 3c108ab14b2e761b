import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { outlineItem } from '../../../src/core/audit/snapshot/items.ts';
import { parseKey } from '../../../src/core/crypto/keys.ts';
import { Content } from '../../../src/core/item/content.ts';
import { Secret } from '../../../src/core/item/secret.ts';
import { encryptItem } from '../../sandbox/client.ts';
import { makeNewerAccount } from '../crypto/sdk.ts';

const MARKER = 'marker-4Rt7';
const everythingOf = (value) => inspect(value, { depth: null, showHidden: true, getters: true });

test.for([
  ['JSON', (secret) => JSON.stringify({ reply: [secret] })],
  ['structured cloning', (secret) => structuredClone({ reply: [secret] })],
  ['a template', (secret) => `${secret}`],
  ['concatenation', (secret) => secret + ''],
])('%s refuses a Secret', ([, serialise]) => {
  expect(() => serialise(new Secret(MARKER))).toThrow();
});

test('a log or a copy of a Secret does not hold its value', () => {
  const secret = new Secret(MARKER);
  expect(everythingOf([secret, { ...secret }])).not.toContain(MARKER);
  expect(secret.expose()).toBe(MARKER);
});

test('a blob item, which is decrypted whole, gives its password only as a Secret', async () => {
  const { userKey, sealLogin } = await makeNewerAccount();
  const cipher = await sealLogin({ name: 'Blob', login: { username: 'ada', password: MARKER } });
  const content = new Content(cipher, parseKey(userKey));

  expect(content.blob).toBe(true);
  expect(content.readPlain('login.username')).toBe('ada');
  expect(content.readPlain('login.password')).toBe('');
  expect(everythingOf(content) + JSON.stringify(content)).not.toContain(MARKER);
  expect(content.readSecret('login.password').expose()).toBe(MARKER);
});

test('the popup and the admin page agree on which custom fields are secret, also of an unknown kind', () => {
  const keyBytes = Buffer.alloc(64, 7);
  const key = parseKey(Uint8Array.from(keyBytes));
  const fields = [0, 1, 2, 9].map((type) => ({ type, name: `kind ${type}`, value: 'value' }));
  const cipher = { ...encryptItem({ name: 'Fields', fields }, keyBytes), id: 'id' };
  const content = new Content(cipher, key);

  const secret = content.customFields().filter(({ path }) => content.field(path).secret);
  expect(secret.map(({ path }) => path)).toEqual(['fields.1', 'fields.3']);
  expect(outlineItem(cipher, key, undefined).secrets).toEqual(['fields.1', 'fields.3']);
});
