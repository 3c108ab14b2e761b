import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from '../../../src/build/paths.ts';

const cases = [
  ['ui/crypto.ts', "export { makeKey } from '../core/crypto/keys.ts';", 'may take only types'],
  ['ui/content.ts', "import { Content } from '../core/item/content.ts';", 'may take only types'],
  ['ui/keys.ts', "import { sessionStore } from '../platform/session-store.ts';", 'may take only types'],
  ['ui/database.ts', "import { openDB } from 'idb';", 'may not import'],
  ['ui/cipher.ts', "import { cbc } from '@noble/ciphers/aes.js';", 'may not import'],
  ['ui/memory.ts', 'export const all = browser.storage.session.get(null);', 'touches storage'],
  ['page/memory.ts', "export const all = browser['storage'];", 'touches storage'],
  ['page/lazy.ts', "await import('../background/gate/exits.ts');", 'may take only types'],
  ['core/upward.ts', "import { reveal } from '../background/gate/show.ts';", 'may take only types'],
  ['core/audit/relay.ts', "export * from '../crypto/keys.ts';", 'is open to ui and page'],
  ['platform/upward.ts', "import { sync } from '../background/sync/sync.ts';", 'may take only types'],
  ['core/access/browser.ts', "import browser from 'webextension-polyfill';", 'may not import'],
  ['core/crypto/chrome.ts', 'export const id = chrome.runtime.id;', 'the extension API'],
  [
    'background/admin/decrypt.ts',
    "import { decryptText as read } from '../../core/crypto/enc-string.ts';",
    'Only `Content` decrypts',
  ],
  [
    'core/vault/all.ts',
    "import * as strings from '../crypto/enc-string.ts'; strings.decryptText();",
    'Only `Content` decrypts',
  ],
  ['background/admin/read.ts', "content.readSecret('login.password');", 'comes from `readField`'],
  ['background/gate/unwrap.ts', 'secret.expose();', 'only in background/gate/exits.ts'],
  ['background/fill/show.ts', "import { showInPopup as show } from '../gate/exits.ts';", 'Only the gate'],
  ['ui/icons.ts', "await fetch('https://icons.example');", 'uses the network'],
  ['stray/file.ts', "import '../locales/t.ts';", 'has no place'],
  ['ui/types.ts', "import type { ItemView } from '../background/gate/item-view.ts';", null],
  ['background/gate/exits.ts', 'secret.expose();', null],
  ['core/item/content.ts', "import { decryptText } from '../crypto/enc-string.ts';", null],
  ['background/edit/encrypt.ts', "import { encryptText } from '../../core/crypto/enc-string.ts';", null],
] as const;

const project = mkdtempSync(join(tmpdir(), 'keyveil-layers-'));
let findings: string[];

beforeAll(() => {
  for (const path of ['.oxlintrc.json', 'package.json', 'src/build'])
    cpSync(join(root, path), join(project, path), { recursive: true });
  for (const [file, code] of cases) {
    mkdirSync(dirname(join(project, 'src', file)), { recursive: true });
    writeFileSync(join(project, 'src', file), code);
  }
  const oxlint = [join(root, 'node_modules/oxlint/bin/oxlint'), '--format=unix', 'src'];
  const { stdout } = spawnSync(process.execPath, oxlint, { cwd: project, encoding: 'utf8' });
  findings = stdout.split('\n').filter((line) => line.includes('keyveil(layers)'));
});
afterAll(() => rmSync(project, { recursive: true }));

test.each(cases)('the linter’s word on %s: %s', (file, _code, fault) => {
  const own = findings.filter((line) => line.startsWith(`src/${file}`));
  expect(own).toEqual(fault ? [expect.stringContaining(fault)] : []);
});
