import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'wxt';
import { filesUnder } from './src/build/packages.ts';
import { root } from './src/build/paths.ts';
import type { TextKey } from './src/locales/keys.ts';

// docs/security.md gives the reason for each permission.
const permissions = [
  'alarms',
  'contextMenus',
  'clipboardWrite',
  'privacy',
  'scripting',
  'storage',
  'unlimitedStorage',
  'webNavigation',
  'webRequest',
  'webRequestAuthProvider',
];

// Connections stay open to any host because the member names the server.
const contentSecurityPolicy = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "connect-src 'self' http: https: ws: wss:",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** The first with `Uint8Array.fromBase64`, the newest feature that Keyveil relies on. */
const OLDEST_CHROME = '140';

const gecko = {
  id: 'keyveil@keyveil.invalid',
  strict_min_version: '153.0',
  // Mozilla counts whatever leaves the browser, also when it goes to the member's own server.
  data_collection_permissions: { required: ['authenticationInfo', 'personallyIdentifyingInfo'] },
};

const text = (key: TextKey) => `__MSG_${key}__`;

/** Covers all that can derive the vault's index, so that an update which changes any of it has the index built again. */
export function coreDigest(): string {
  const core = filesUnder(join(root, 'src/core')).map((file) => `src/core/${file}`);
  const hash = createHash('sha256');
  for (const file of [...core, 'package-lock.json']) hash.update(readFileSync(join(root, file)));
  return hash.digest('hex').slice(0, 16);
}

export default defineConfig({
  manifestVersion: 3,
  imports: false,
  modulesDir: 'src/build/modules',
  outDirTemplate: '{{browser}}-mv{{manifestVersion}}{{modeSuffix}}',
  vite: () => ({
    define: { 'import.meta.env.CORE_DIGEST': JSON.stringify(coreDigest()) },
    oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
    build: {
      modulePreload: { polyfill: false },
      // Inlining would repeat the public suffix list at each use.
      rolldownOptions: { optimization: { inlineConst: false } },
    },
  }),
  manifest: ({ browser, mode }) => ({
    name: 'Keyveil',
    description: text('common_description'),
    default_locale: 'en',
    icons: Object.fromEntries([16, 32, 48, 128].map((size) => [size, `icons/${size}.png`])),
    permissions: [
      ...permissions,
      ...(browser === 'firefox' ? ['webRequestBlocking'] : ['favicon', 'idle', 'offscreen']),
      ...(mode === 'managed' ? ['debugger'] : []),
    ],
    host_permissions: ['http://*/*', 'https://*/*'],
    content_security_policy: { extension_pages: contentSecurityPolicy },
    commands: {
      fill: {
        suggested_key: { default: 'Ctrl+Shift+L', mac: 'Command+Shift+L' },
        description: text('common_fillCommand'),
      },
      // Chrome keeps Ctrl+Shift+L for its vertical tabs, and then leaves `fill` without keys.
      'fill-spare': {
        suggested_key: { default: 'Alt+Shift+L' },
        description: text('welcome_spareCommand'),
      },
      _execute_action: { suggested_key: { default: 'Alt+Shift+K' } },
    },
    ...(browser === 'firefox'
      ? { browser_specific_settings: { gecko } }
      : { minimum_chrome_version: OLDEST_CHROME, storage: { managed_schema: 'managed-schema.json' } }),
  }),
});
