import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildOf } from '../../harness/builds.ts';
import { filesUnder } from '../../../src/build/packages.ts';
import { type Target, targets } from '../../../src/build/targets.ts';

describe.each(Object.keys(targets) as Target[])('%s', async (target) => {
  const folder = await buildOf(target);
  const files = filesUnder(folder);
  const read = (file: string) => readFileSync(join(folder, file), 'utf8');
  const manifest = JSON.parse(read('manifest.json'));

  test('is at most 2 MB unpacked', () => {
    expect(files.reduce((sum, file) => sum + statSync(join(folder, file)).size, 0)).toBeLessThanOrEqual(
      2_000_000,
    );
  });

  test('declares the oldest browser that has what the code calls', () => {
    const oldest =
      manifest.minimum_chrome_version ?? manifest.browser_specific_settings.gecko.strict_min_version;
    expect(Number.parseInt(oldest)).toBeGreaterThanOrEqual(140);
  });

  test('calls nothing that Chrome has deprecated, or that the oldest Chrome does not document', () => {
    expect(read('background.js').match(/Network\.getAllCookies|offscreen\.hasDocument/g)).toBeNull();
  });

  test('has its pages and icons', () => {
    const pages = ['popup.html', 'admin.html', 'welcome.html', 'selfcheck.html'];
    expect(files).toEqual(expect.arrayContaining([...pages, ...Object.values(manifest.icons)]));
  });

  test('offers web pages nothing to load or call, and puts no script in them unasked', () => {
    for (const key of ['web_accessible_resources', 'externally_connectable', 'content_scripts', 'sandbox']) {
      expect(manifest).not.toHaveProperty(key);
    }
  });

  test('runs only its own scripts, and cannot be framed', () => {
    expect(manifest.content_security_policy.extension_pages.split('; ')).toEqual(
      expect.arrayContaining([
        "default-src 'self'",
        "script-src 'self' 'wasm-unsafe-eval'",
        "frame-ancestors 'none'",
      ]),
    );
  });

  test('asks for the debugger only if it is the managed build', () => {
    expect(manifest.permissions.includes('debugger')).toBe(target === 'chrome-mv3-managed');
  });

  test('names the libraries that it bundles, and none that only tests use', () => {
    const named = read('NOTICES.txt').match(/^\S+(?= \d+\.\d+\.\d+ \()/gm);
    expect(named).toEqual(expect.arrayContaining(['preact', 'idb', 'tldts', 'webextension-polyfill']));
    expect(named).not.toContain('react');
  });
});
