import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { actionsFor, applyChanges } from '../../../src/background/edit/changes.ts';
import { formOf } from '../../../src/background/edit/editor.ts';
import { withHistory } from '../../../src/background/edit/history.ts';
import { recrypt, withChecksums } from '../../../src/background/edit/rekey.ts';
import { writable } from '../../../src/background/edit/write.ts';
import { parseKey } from '../../../src/core/crypto/keys.ts';
import { Content } from '../../../src/core/item/content.ts';
import { decryptItem, encrypt, encryptItem } from '../../sandbox/client.ts';

vi.mock('webextension-polyfill', () => ({ default: {} }));

const keyBytes = Buffer.alloc(64, 7);
const key = parseKey(Uint8Array.from(keyBytes));
const none = { put: [], remove: [] };
const changing = (changes) => ({ values: {}, uris: none, fields: none, ...changes });
const stored = encryptItem(
  {
    name: 'Desk',
    password: 'secret password',
    totp: 'secret seed',
    uris: ['https://a.example', 'https://b.example'],
    fields: [
      { type: 0, name: 'Account', value: '4471' },
      { type: 1, name: 'PIN', value: 'secret pin' },
      { type: 3, name: 'passwd', linkedId: 101 },
      { type: 3, name: 'user', linkedId: 100, value: 'secret left behind' },
      { type: 9, name: 'Unknown', value: 'secret of a new kind' },
    ],
    history: ['1', '2', '3', '4', '5', '6'].map((age) => `secret ${age}`),
  },
  keyBytes,
);
const UNLOCKED = { notes: '', reprompt: false };
const subject = { memberships: [], policies: [] };
const access = {
  kind: 'item',
  organizationId: null,
  type: 1,
  state: 'active',
  edit: true,
  condition: 'whole',
  grants: [],
};
const opened = (item) => ({ subject, access, content: new Content(item, key) });
const edit = (changes, item = stored) =>
  withHistory(applyChanges(item, changing(changes), key), opened(item), changing(changes), key);
const passwordsIn = (item) => decryptItem(item, keyBytes).passwordHistory.map(({ password }) => password);

test('changes that need no more than `edit` leave every secret as it was, and show none', async () => {
  const at = fc.option(fc.nat(5));
  const rows = (row) =>
    fc.record({ put: fc.array(row, { maxLength: 1 }), remove: fc.array(fc.nat(5), { maxLength: 1 }) });
  const field = fc.record({
    at,
    type: fc.constantFrom(0, 1, 2, 3, 9),
    name: fc.constant('renamed'),
    value: fc.constantFrom(null, 'typed'),
    linkedId: fc.constantFrom(null, 100, 101, 305, 999),
  });
  const paths = ['name', 'notes', 'login.username', 'login.password', 'login.totp', 'login.uris', 'key'];
  const anyChanges = fc.record({
    values: fc.dictionary(fc.constantFrom(...paths), fc.constant('typed'), { maxKeys: 1 }),
    uris: fc.oneof(
      fc.constant(none),
      rows(fc.record({ at, uri: fc.constant('c.example'), match: fc.constant(null) })),
    ),
    fields: rows(field),
  });
  const lockedIn = ({ key: itemKey, login, fields, passwordHistory }) => ({
    itemKey,
    login: { ...login, username: null },
    passwordHistory,
    fields: fields.filter(({ type, linkedId }) => ![0, 2].includes(type) && linkedId !== 100),
  });

  let permitted = 0;
  for (const changes of await fc.sample(anyChanges, { seed: 6, numRuns: 3000 })) {
    if (actionsFor(stored, changes).length > 0) continue;
    const edited = await Promise.try(() => edit(changes)).catch(
      (error) => void expect(error.key).toBe('gate_noSuchField'),
    );
    if (!edited) continue;
    permitted++;
    expect(lockedIn(edited)).toEqual(lockedIn(stored));
    expect(JSON.stringify(formOf(new Content(edited, key), UNLOCKED))).not.toContain('secret');
  }
  expect(permitted).toBeGreaterThan(50);
});

test('history grows by replaced passwords and hidden fields, and is cut to five only then', () => {
  expect(passwordsIn(edit({ values: { 'login.password': 'secret password' } }))).toHaveLength(6);
  const edited = edit({ values: { 'login.password': 'next' }, fields: { put: [], remove: [0, 1] } });
  expect(passwordsIn(edited)).toEqual([
    'secret password',
    'PIN: secret pin',
    'secret 1',
    'secret 2',
    'secret 3',
  ]);
  expect(edited.login.passwordRevisionDate).toBe(edited.passwordHistory[0].lastUsedDate);
});

test('an item without a name, half an SSH key and a row named twice are refused', () => {
  expect(() => edit({ values: { name: '  ' } })).toThrow('edit_needsName');
  expect(() => edit({ values: { name: 'Key', 'sshKey.privateKey': 'x' } }, { type: 5 })).toThrow(
    'edit_needsWholeKey',
  );
  expect(() => edit({ uris: { put: [{ at: 0, uri: 'x', match: null }], remove: [0] } })).toThrow(
    'gate_noSuchField',
  );
});

test('a request leaves out what would undo the edit, and keeps what Keyveil does not know', () => {
  const login = { ...stored.login, uri: 'first' };
  const request = writable({ ...stored, login, data: '{}', attachments: [{}], viewPassword: true, novel: 1 });
  expect(request).toEqual({ ...stored, novel: 1 });
});

test('under a new key everything still opens, and only a trusted address gets a checksum', () => {
  const otherBytes = Buffer.alloc(64, 9);
  const other = parseKey(Uint8Array.from(otherBytes));
  const [first, second] = stored.login.uris;
  const uris = [
    { ...first, uri: stored.login.password },
    { ...second, uriChecksum: null },
  ];
  const source = {
    ...stored,
    login: { ...stored.login, uris },
    novel: { deep: [encrypt('unknown', keyBytes)] },
  };
  const content = new Content(source, key);
  expect(formOf(content, UNLOCKED).uris).toEqual([{ at: 1, uri: 'https://b.example', match: null }]);

  const moved = withChecksums(recrypt(source, key, other), { content }, other);
  expect(decryptItem(moved, otherBytes)).toMatchObject({
    novel: { deep: ['unknown'] },
    login: { totp: 'secret seed' },
  });
  expect(new Content(moved, other, true).uris).toEqual([{ uri: 'https://b.example', match: null }]);
  expect(() => recrypt(source, other, key)).toThrow('gate_fieldDamaged');
});
