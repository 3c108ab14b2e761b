// An oxlint plugin that holds the architecture. Every path in it is below src, and names a folder or a file.
import { dirname, relative, resolve } from 'node:path';
import type { RuleTester } from 'oxlint/plugins-dev';
import { root } from './paths.ts';

type Rule = Parameters<RuleTester['run']>[1];

/** The parts of `core` that handle keys or an item's ciphertext. */
const KEYED_CORE = [
  'core/audit/snapshot',
  'core/binding',
  'core/crypto',
  'core/item/content',
  'core/passkey',
  'core/server',
  'core/vault',
];

interface Layer {
  /** What it may import besides itself. Imports of types alone are free: they carry no code. */
  imports: string[];
  except?: string[];
  /** The packages that it may import. */
  packages: RegExp;
}

const LAYERS: Record<string, Layer> = {
  core: { imports: [], packages: /^(?!webextension-polyfill|wxt|@wxt-dev|idb|node:)/ },
  locales: { imports: ['core/problem'], packages: /^@wxt-dev\/i18n$/ },
  platform: { imports: ['core'], packages: /^(webextension-polyfill|idb)$/ },
  background: {
    // The offer to save gives a box the role that a fill would, from the words that a page reports of it.
    imports: ['core', 'platform', 'locales', 'page/find/password'],
    packages: /^(webextension-polyfill|idb|valibot)$/,
  },
  page: { imports: ['core'], except: KEYED_CORE, packages: /^wxt\/browser$/ },
  ui: {
    // The self-check runs the page's own code on a form of its own.
    imports: ['core', 'locales', 'page', 'platform/announcements', 'platform/word-list'],
    except: KEYED_CORE,
    packages: /^(preact|webextension-polyfill$)/,
  },
};

/** Names that only some files may use, whether imported, called or read as a property. */
const RESERVED: { names: string[]; within: string[]; reason: string }[] = [
  {
    names: ['expose'],
    within: ['core/item/secret', 'background/gate/exits'],
    reason: 'A Secret is unwrapped only in background/gate/exits.ts.',
  },
  {
    names: ['readSecret', 'readPasskeySecret'],
    within: ['core/item/content', 'background/gate/read-field'],
    reason: 'A Secret comes from `readField`, which asks `decide` first.',
  },
  {
    names: ['showInPopup', 'copyToClipboard'],
    within: ['background/gate'],
    reason: 'Only the gate hands a secret to the member.',
  },
  {
    names: ['readPasskeyKey', 'signWithPasskey'],
    within: ['background/gate'],
    reason: 'Only the gate signs with a passkey, after the conditions of a fill.',
  },
  {
    names: ['decryptText', 'decryptBytes', 'decryptBlob', 'decryptCbcHmac', 'decryptCose'],
    within: ['core/crypto', 'core/item/content', 'core/binding/login-parts'],
    reason: "Only `Content` decrypts an item's fields, and binding to move them into its file.",
  },
  {
    names: ['readSecrets', 'decryptFile', 'decryptAny', 'decryptJson'],
    within: ['core/binding'],
    reason: "A bound login's secrets leave core/binding only as ciphertext.",
  },
  {
    names: ['decryptAttachment'],
    within: ['core/crypto', 'background/gate/attachment'],
    reason: 'An attachment is decrypted in the gate, which asks `decide` first.',
  },
  {
    names: ['decryptName'],
    within: ['core/item/content', 'core/vault/overview', 'core/audit/snapshot/snapshot'],
    reason: 'Only the names of collections and folders are decrypted without `Content`.',
  },
  {
    names: ['storage', 'indexedDB', 'localStorage', 'sessionStorage', 'caches', 'getBackgroundPage'],
    within: ['platform'],
    reason: 'Only src/platform touches storage.',
  },
  {
    names: ['chrome'],
    within: ['platform', 'background', 'page'],
    reason: 'This layer does not use the extension API directly.',
  },
  {
    // The word list is the extension's own file; the relay sends a page's own login.
    names: ['fetch', 'WebSocket', 'XMLHttpRequest', 'EventSource', 'sendBeacon'],
    within: ['core/server', 'platform/word-list', 'background/sealed/relay'],
    reason: 'Only core/server uses the network, as docs/privacy.md promises.',
  },
];

const isIn = (path: string, names: string[] = []) =>
  names.some((name) => path.startsWith(`${name}/`) || path.startsWith(`${name}.`));
const inSrc = (file: string) => relative(resolve(root, 'src'), file).replaceAll('\\', '/');

/** Why `file` may not import code from `source`. Null when it may. */
function importFault(file: string, source: string): string | null {
  const [name = ''] = file.split('/');
  const layer = LAYERS[name];
  if (!layer) return `src/${name} has no place in the table of src/build/lint-plugin.ts.`;
  if (!source.startsWith('.'))
    return layer.packages.test(source) ? null : `src/${name} may not import ${source}.`;
  const target = inSrc(resolve(root, 'src', dirname(file), source));
  if (!isIn(target, [name, ...layer.imports]) || isIn(target, layer.except))
    return `src/${name} may take only types from ${target}.`;
  // Or `ui` and `page` would get keys by way of a part of `core` that they may import.
  const passesKeysOn = name === 'core' && !isIn(file, KEYED_CORE) && isIn(target, KEYED_CORE);
  return passesKeysOn ? `${file} is open to ui and page, so it may take only types from ${target}.` : null;
}

const layers: Rule = {
  create(context) {
    const file = inSrc(context.filename);
    type Node = Parameters<typeof context.sourceCode.getAncestors>[0];

    function checkImport(node: Node, source: { type: string; value?: unknown } | null, kind?: string): void {
      const message = typeof source?.value === 'string' && kind !== 'type' && importFault(file, source.value);
      if (message) context.report({ node, message });
    }

    function checkName(node: Node, name: unknown): void {
      const reserved = RESERVED.find(({ names }) => names.some((each) => each === name));
      if (reserved && !isIn(file, reserved.within)) context.report({ node, message: reserved.reason });
    }

    return {
      ImportDeclaration: (node) => checkImport(node, node.source, node.importKind),
      ImportExpression: (node) => checkImport(node, node.source),
      ExportNamedDeclaration: (node) => checkImport(node, node.source, node.exportKind),
      ExportAllDeclaration: (node) => checkImport(node, node.source, node.exportKind),
      Identifier: (node) => checkName(node, node.name),
      MemberExpression: ({ property }) => checkName(property, property.type === 'Literal' && property.value),
    };
  },
};

export default { meta: { name: 'keyveil' }, rules: { layers } };
