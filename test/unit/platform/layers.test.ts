import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from '../../../src/build/paths.ts';

const cases = [
  ['ui/crypto.ts', "export { makeKey } from '../crypto/keys.ts';", 'may take only types'],
  ['page/lazy.ts', "await import('../gate/release.ts');", 'may take only types'],
  ['vault/upward.ts', "import { reveal } from '../gate/show.ts';", 'may take only types'],
  ['access/browser.ts', "import browser from 'webextension-polyfill';", 'no browser API'],
  ['crypto/chrome.ts', 'export const id = chrome.runtime.id;', 'no browser API'],
  ['admin/decrypt.ts', "import { decryptText as read } from '../crypto/enc-string.ts';", 'Only src/gate'],
  ['vault/all.ts', "import * as strings from '../crypto/enc-string.ts';", 'Only src/gate'],
  ['fill/locate.ts', "import { locate } from '../vault/content.ts';", 'Only src/gate'],
  [
    'admin/open.ts',
    "import { openContent } from '../vault/content.ts'; openContent().open();",
    'Only src/gate',
  ],
  ['ui/icons.ts', "await fetch('https://icons.example');", 'uses the network'],
  ['stray/file.ts', "import '../locales/t.ts';", 'has no place'],
  ['ui/types.ts', "import type { ItemView } from '../gate/item-view.ts';", null],
  ['gate/decrypt.ts', "import { decryptText } from '../crypto/enc-string.ts';", null],
  ['vault/encrypt.ts', "import { encryptText } from '../crypto/enc-string.ts';", null],
] as const;

const project = mkdtempSync(join(tmpdir(), 'keyveil-layers-'));
let findings: string[];

beforeAll(() => {
  for (const path of ['.oxlintrc.json', 'package.json', 'test/tools'])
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
