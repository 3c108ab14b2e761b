// An oxlint plugin that holds the architecture. Imports of types alone are free: they carry no code.
import { dirname, relative, resolve } from 'node:path';
import { root } from './paths.ts';

const pure = ['access', 'address', 'crypto', 'generator', 'server'];
const vaultSide = [
  'access',
  'account',
  'address',
  'crypto',
  'messages/changes',
  'server',
  'storage',
  'vault',
];
const pageSide = ['messages/changes', 'messages/send'];

/** What each folder of src may import, besides itself and `locales`. An entry is a folder or a file. */
const mayImport: Record<string, string[]> = {
  locales: [],
  access: [],
  address: [],
  crypto: [],
  generator: ['access'],
  server: ['access', 'crypto'],
  storage: ['crypto'],
  messages: ['access', 'admin/audit', 'account/choices', 'admin/plan/change'],
  account: ['access', 'address', 'crypto', 'messages/changes', 'server', 'storage'],
  vault: vaultSide,
  gate: [...vaultSide, 'generator'],
  fill: [
    ...vaultSide.filter((name) => name !== 'crypto'),
    'gate',
    'page/protocol',
    'page/find/words',
    'page/make-decoy',
  ],
  admin: [...vaultSide, 'gate'],
  selfcheck: [...vaultSide, 'fill', 'gate', 'messages/fill', 'page'],
  background: [...vaultSide, 'admin', 'fill', 'gate', 'messages', 'selfcheck'],
  page: pageSide,
  ui: [
    ...pageSide,
    'access',
    'account/memory',
    'admin/plan',
    'admin/audit',
    'generator',
    'selfcheck/page-rows',
    'storage/word-list',
    'vault/fold',
    'vault/item-form',
    'vault/item-types',
  ],
};

/** Who may call what decrypts. Outside the gate these open names, addresses and keys, never an item's secret. */
const mayDecrypt = ['crypto', 'gate', 'account', 'vault/content', 'vault/overview'];
const decrypters = /^crypto\/(enc-string|blob|cbc-hmac|cose)\b/;
const harmless = /^(encrypt|is)[A-Z]/;

/** Who may use the network. The word list is the extension's own file; the relay sends a page's own login. */
const mayConnect = ['server', 'storage/word-list', 'fill/sealed/relay'];
const connectors = new Set(['fetch', 'WebSocket', 'XMLHttpRequest', 'EventSource', 'sendBeacon']);

const within = (path: string, name: string) => path.startsWith(`${name}/`) || path.startsWith(`${name}.`);
const inSrc = (file: string) => relative(resolve(root, 'src'), file).replaceAll('\\', '/');

/** Why `file`, a path below src, may not import `names` from `source`; `*` stands for all of it. */
export function importFault(file: string, source: string, names: string[]): string | null {
  const layer = file.split('/')[0];
  const target = source.startsWith('.') ? inSrc(resolve(root, 'src', dirname(file), source)) : source;
  if (!mayImport[layer]) return `src/${layer} has no place in the table of test/tools/layers.ts.`;
  if (pure.includes(layer) && /^(webextension-polyfill|wxt|idb|locales\/t\.ts)/.test(target)) {
    return `src/${layer} uses no browser API.`;
  }
  if (!source.startsWith('.')) return null;
  if (![layer, 'locales', ...mayImport[layer]].some((name) => within(target, name))) {
    return `src/${layer} may take only types from ${target}.`;
  }
  const decrypts = decrypters.test(target) && !names.every((name) => harmless.test(name));
  const reachesSecrets =
    within(target, 'vault/content') && names.some((name) => name === 'locate' || name === '*');
  if ((decrypts && !mayDecrypt.some((name) => within(file, name))) || (reachesSecrets && layer !== 'gate')) {
    return 'Only src/gate opens secrets. Plain fields come from vault/content.ts.';
  }
  return null;
}

function create(context) {
  const file = inSrc(context.filename);
  const report = (node, message: string | null) => message && context.report({ node, message });
  let seesContent = false;

  function checkImport(node) {
    if (typeof node.source?.value !== 'string') return;
    seesContent ||= node.source.value.endsWith('/content.ts');
    if (node.importKind === 'type' || node.exportKind === 'type') return;
    const names = (node.specifiers ?? [{}])
      .filter((each) => each.importKind !== 'type')
      .map((each) => (each.type === 'ExportSpecifier' ? each.local : each.imported)?.name ?? '*');
    report(node, importFault(file, node.source.value, names));
  }

  function checkCall({ callee }) {
    if (connectors.has((callee.property ?? callee).name) && !mayConnect.some((name) => within(file, name))) {
      report(callee, 'Only src/server uses the network, as docs/privacy.md promises.');
    }
  }

  return {
    CallExpression: checkCall,
    NewExpression: checkCall,
    ImportDeclaration: checkImport,
    ImportExpression: checkImport,
    ExportNamedDeclaration: checkImport,
    ExportAllDeclaration: checkImport,
    MemberExpression(node) {
      if (node.object.name === 'chrome' && pure.some((name) => within(file, name))) {
        report(node, 'This layer uses no browser API.');
      }
      if (node.property.name === 'open' && seesContent && !within(file, 'gate')) {
        report(node, 'Only src/gate calls `open` on an item. Use `readPlain`.');
      }
    },
  };
}

export default { meta: { name: 'keyveil' }, rules: { layers: { create } } };
