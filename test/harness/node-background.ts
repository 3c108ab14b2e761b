import { IDBFactory } from 'fake-indexeddb';
import { createBrowser, EXTENSION_ID, EXTENSION_ROOT, viaJson } from './node-background-api.ts';
import { bundleBackground, runWorker } from './node-background-worker.ts';

const extensionPage = (file: string) => ({ id: EXTENSION_ID, url: EXTENSION_ROOT + file });
const inTab = { tab: { id: 1 }, frameId: 0 };

/** The browser's record of each kind of sender. */
export const SENDERS = {
  popup: extensionPage('popup.html'),
  admin: { ...extensionPage('admin.html'), ...inTab },
  welcome: { ...extensionPage('welcome.html'), ...inTab },
  selfcheck: { ...extensionPage('selfcheck.html'), ...inTab },
  unlock: { ...extensionPage('unlock.html'), ...inTab },
  passkey: { ...extensionPage('passkey.html'), ...inTab },
  /** Keyveil's script in a web page. */
  page: { id: EXTENSION_ID, url: 'https://site.example/', origin: 'https://site.example', ...inTab },
  'a framed popup': { ...extensionPage('popup.html'), ...inTab, frameId: 1 },
  'an extension page without messages': extensionPage('offscreen.html'),
  'another extension': { id: 'other', url: 'chrome-extension://other/popup.html', ...inTab },
};

const resultOf = (request: IDBRequest) =>
  new Promise((resolve, reject) => {
    request.addEventListener('success', () => resolve(request.result));
    request.addEventListener('error', () => reject(request.error));
  });

/**
 * The standard Chromium build's background, in Node, with a profile of its own. It has no screens and no
 * documents: what a member sees, and what a fill does to a page, need `launch`.
 */
export async function startBackground({ policy }: { policy?: { managed: object } } = {}) {
  const code = await bundleBackground();
  const { state, chrome, clients } = createBrowser();
  const indexedDB = new IDBFactory();
  let clockOffset = 0;
  let coreDigest = 'first build';
  let worker: AbortController | undefined;

  /** Starts the worker if it is stopped, and gives what the event's listeners return. */
  function emit(event: string, ...args: unknown[]): unknown[] {
    if (!worker) {
      worker = new AbortController();
      const now = () => Date.now() + clockOffset;
      runWorker(code, worker.signal, { chrome, clients, indexedDB, now, coreDigest });
    }
    return [...(state.listeners.get(event) ?? [])].map((listener) => listener(...args));
  }

  async function stopWorker() {
    worker?.abort();
    worker = undefined;
    state.listeners.clear();
  }

  /** Messages from one of `SENDERS`, or from a sender of your own making. */
  function from(sender: keyof typeof SENDERS | object) {
    const record = typeof sender === 'string' ? SENDERS[sender] : sender;
    /** Any value as a message. */
    const post = async (message: unknown) =>
      viaJson(await emit('runtime.onMessage', viaJson(message), record).find(Boolean));
    /** Resolves to `{ ok, value }` or `{ ok, problem }`. */
    const sendRaw = (type: string, input: unknown = {}) => post({ type, input });
    /** Resolves to the value, or throws the problem's key. */
    async function send(type: string, input: unknown = {}) {
      const answer = await sendRaw(type, input);
      if (!answer?.ok) throw new Error(`${type} was refused: ${JSON.stringify(answer?.problem)}`);
      return answer.value;
    }
    return { post, sendRaw, send };
  }

  async function setPolicy({ managed }: { managed: object }) {
    state.managed.clear();
    await chrome.storage.managed.set(managed);
    if (worker) emit('storage.managed.onChanged');
  }

  /** One store of the database, by key. */
  async function stored(name: 'records' | 'items' | 'install'): Promise<Record<string, unknown>> {
    const wanted = name === 'install' ? 'keyveil-install' : 'keyveil';
    const known = (await indexedDB.databases()).find((each) => each.name === wanted);
    if (!known) return {};
    const database = (await resultOf(indexedDB.open(known.name))) as IDBDatabase;
    const store = database.transaction(name).objectStore(name);
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()].map(resultOf));
    database.close();
    return Object.fromEntries(keys.map((key, at) => [key, values[at]]));
  }

  /** The stored form of each item, by id. */
  const storedItems = async (): Promise<Record<string, string>> =>
    Object.fromEntries(
      Object.values(await stored('items'))
        .flat()
        .toSorted(),
    );

  /** Changes one entry behind the background's back. Undefined removes it. */
  async function overwrite(name: 'records' | 'items', key: string | number, value: unknown): Promise<void> {
    const database = (await resultOf(indexedDB.open('keyveil'))) as IDBDatabase;
    const store = database.transaction(name, 'readwrite').objectStore(name);
    await resultOf(value === undefined ? store.delete(key) : store.put(value, key));
    database.close();
  }

  if (policy) await setPolicy(policy);

  return {
    ...from('popup'),
    from,
    /** Storage, alarms, tabs, the clipboard and the announcements, to read or to set. */
    browser: state,
    /** Fires an event of the extension API, as in `emit('idle.onStateChanged', 'locked')`. */
    emit,
    setPolicy,
    stored,
    storedItems,
    overwrite,
    /** The names of everything that the extension holds, on disk and in session memory. */
    holdings: async () => ({
      records: Object.keys(await stored('records')),
      items: Object.keys(await storedItems()),
      local: [...state.local.keys()],
      session: [...state.session.keys()],
      alarms: [...state.alarms.keys()],
    }),
    /** Gives the id of a new active tab, which has an address and no document. */
    openTab: async (url: string) => (await chrome.tabs.create({ url })).id,
    /** Sets the background's clock this far from the true time. Timers and alarms take no notice. */
    shiftClock: (offsetMs: number) => void (clockOffset = offsetMs),
    /** An alarm rings only when it is told to. Throws unless the background has set it. */
    ring(name: string) {
      const alarm = state.alarms.get(name);
      if (!alarm) throw new Error(`No alarm "${name}" is set`);
      if (!alarm.periodInMinutes) state.alarms.delete(name);
      emit('alarms.onAlarm', alarm);
    },
    /** The next message or event starts another. A message under way is never answered. */
    stopWorker,
    async restartBrowser() {
      await stopWorker();
      for (const lost of [state.session, state.alarms, state.tabs]) lost.clear();
      emit('runtime.onStartup');
    },
    /** The next worker is of a build whose src/core or libraries differ. */
    async updateCode() {
      await stopWorker();
      coreDigest = crypto.randomUUID();
    },
    close: stopWorker,
  };
}

export type Background = Awaited<ReturnType<typeof startBackground>>;
