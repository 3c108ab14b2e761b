// One life of the service worker: entrypoints/background.ts, bundled, with globals that can be cut off.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import * as fakeIndexedDb from 'fake-indexeddb';
import { build } from 'rolldown';
import { root } from '../../src/build/paths.ts';
import { onLoopback } from '../sandbox/client/http.ts';
import { EXTENSION_ROOT } from './node-background-api.ts';

const idbClasses = Object.fromEntries(
  Object.entries(fakeIndexedDb).filter(([name]) => name.startsWith('IDB')),
);

let bundled: Promise<string> | undefined;

/** The background as a script that defines `background`, and takes the extension API from `chrome`. */
export function bundleBackground(): Promise<string> {
  return (bundled ??= build({
    input: join(root, 'entrypoints/background.ts'),
    platform: 'browser',
    external: ['webextension-polyfill'],
    transform: {
      define: {
        'import.meta.env': JSON.stringify({ FIREFOX: false, MODE: 'production' }),
        'import.meta.env.CORE_DIGEST': 'coreDigest',
        'globalThis.browser': 'chrome',
        'globalThis.chrome': 'chrome',
      },
    },
    write: false,
    output: { format: 'iife', name: 'background', globals: { 'webextension-polyfill': 'chrome' } },
  }).then(({ output }) => output[0].code));
}

/** Once `signal` aborts, no method of `api` runs or settles, so whatever awaits one goes no further. */
function frozenAfter<Api extends object>(signal: AbortSignal, api: Api): Api {
  const never = () => new Promise(() => {});
  return new Proxy(api, {
    get(target, key) {
      const value = target[key];
      if (value && typeof value === 'object') return frozenAfter(signal, value);
      if (typeof value !== 'function') return value;
      return (...args) => {
        const result = signal.aborted ? never() : value.apply(target, args);
        return result instanceof Promise ? result.finally(() => signal.aborted && never()) : result;
      };
    },
  });
}

function timersUntil(signal: AbortSignal) {
  const timers: NodeJS.Timeout[] = [];
  signal.addEventListener('abort', () => timers.forEach(clearTimeout));
  const tracked =
    (set) =>
    (...args) =>
      timers[timers.push(set(...args)) - 1];
  return { setTimeout: tracked(setTimeout), setInterval: tracked(setInterval) };
}

function networkUntil(signal: AbortSignal) {
  return {
    async fetch(url: string, init: RequestInit = {}) {
      if (url.startsWith(EXTENSION_ROOT))
        return new Response(await readFile(join(root, 'public', new URL(url).pathname)));
      return fetch(onLoopback(url), { ...init, signal: AbortSignal.any([signal, init.signal ?? signal]) });
    },
    WebSocket: class extends WebSocket {
      constructor(url: string) {
        super(onLoopback(url));
        signal.addEventListener('abort', () => this.close());
      }
    },
  };
}

function dateBy(now: () => number): DateConstructor {
  return new Proxy(Date, {
    get: (target, key) => (key === 'now' ? now : target[key]),
    construct: (target, args) => Reflect.construct(target, args.length > 0 ? args : [now()]),
  });
}

const compiled = new Map<string, ReturnType<typeof compileFunction>>();

/** Runs the bundle with fresh module state. It stops when `signal` aborts; open transactions still end. */
export function runWorker(code: string, signal: AbortSignal, surroundings): void {
  const { chrome, clients, indexedDB, now, coreDigest } = surroundings;
  const { WebSocket, ...network } = networkUntil(signal);
  // Node's locks belong to the process, and a stopped worker never releases its own.
  const prefix = crypto.randomUUID();
  const locks = { request: (name, ...rest) => navigator.locks.request(`${prefix} ${name}`, ...rest) };
  const globals = {
    ...idbClasses,
    indexedDB,
    coreDigest,
    WebSocket,
    Date: dateBy(now),
    ...frozenAfter(signal, {
      ...network,
      ...timersUntil(signal),
      chrome,
      crypto,
      self: { clients },
      navigator: { userAgent: 'Chrome/', locks },
    }),
  };
  const start =
    compiled.get(code) ??
    compileFunction(`${code}\nbackground.main();`, Object.keys(globals), { filename: 'background' });
  compiled.set(code, start);
  start(...Object.values(globals));
}
