// The part of the extension API that the background uses, in memory. It outlives the worker, as a browser does.
export const EXTENSION_ID = 'keyveil';
export const EXTENSION_ROOT = `chrome-extension://${EXTENSION_ID}/`;

/** Messages and stored values pass through JSON in Chromium. */
export const viaJson = (value) => (value === undefined ? undefined : JSON.parse(JSON.stringify(value)));

function storageArea(entries: Map<string, unknown>) {
  return {
    async get(names) {
      const wanted = names == null ? [...entries.keys()] : [names].flat().filter((name) => entries.has(name));
      return viaJson(Object.fromEntries(wanted.map((name) => [name, entries.get(name)])));
    },
    getKeys: async () => [...entries.keys()],
    set: async (values) => Object.entries(viaJson(values)).forEach((entry) => entries.set(...entry)),
    remove: async (names) => [names].flat().forEach((name) => entries.delete(name)),
    clear: async () => entries.clear(),
  };
}

/** Gives every part of the API any event that is asked of it, named by its path: `alarms.onAlarm`. */
function withEvents(part: object, listeners: Map<string, Set<Function>>, path = '') {
  return new Proxy(part, {
    get(target, key: string) {
      const name = path + key;
      if (!/^on[A-Z]/.test(key))
        return typeof target[key] === 'object' ? withEvents(target[key], listeners, `${name}.`) : target[key];
      return {
        addListener: (listener) => listeners.set(name, (listeners.get(name) ?? new Set()).add(listener)),
        removeListener: (listener) => listeners.get(name)?.delete(listener),
      };
    },
  });
}

export function createBrowser() {
  const state = {
    listeners: new Map<string, Set<Function>>(),
    local: new Map<string, unknown>(),
    session: new Map<string, unknown>(),
    managed: new Map<string, unknown>(),
    alarms: new Map<string, { name: string; when?: number; periodInMinutes?: number }>(),
    tabs: new Map<number, { id: number; url: string }>(),
    /** A tab's frames, for a test that wants more than the top one. */
    frames: new Map<number, object[]>(),
    /** What the background has tried to tell scripts in pages. */
    toFrames: [] as unknown[],
    /** The registered content scripts, by id. */
    scripts: new Map<string, { id: string }>(),
    /** What the background has told the open extension pages. */
    announcements: [] as unknown[],
    clipboard: '',
    /** The text on the icon, in a tab that has none of its own. */
    badge: '',
    /** Stands in for Keyveil's scripts in a tab. */
    answerInTab: undefined as ((tabId: number, message) => unknown) | undefined,
    /** How often the background has made the call that only keeps it awake. */
    wakeCalls: 0,
    /** Keyveil's value for the browser's offer to save passwords. */
    passwordSaving: undefined as boolean | undefined,
  };
  const { alarms, tabs } = state;
  const ignore = async () => {};
  let lastTabId = 0;

  const api = {
    runtime: {
      id: EXTENSION_ID,
      getURL: (path) => EXTENSION_ROOT + path.replace(/^\//, ''),
      getPlatformInfo: async () => void state.wakeCalls++,
      sendMessage: async (message) => void state.announcements.push(viaJson(message)),
    },
    storage: {
      local: storageArea(state.local),
      session: storageArea(state.session),
      managed: storageArea(state.managed),
    },
    alarms: {
      create: async (name, time) => void alarms.set(name, { name, ...time }),
      get: async (name) => alarms.get(name),
      clear: async (name) => alarms.delete(name),
      getAll: async () => [...alarms.values()],
      clearAll: async () => alarms.clear(),
    },
    tabs: {
      async create({ url }) {
        const id = ++lastTabId;
        return tabs.set(id, { id, url }).get(id)!;
      },
      query: async ({ active }) => [...tabs.values()].slice(active ? -1 : 0),
      get: async (id) => tabs.get(id) ?? Promise.reject(new Error('No such tab')),
      remove: async (id) => void tabs.delete(id),
      async sendMessage(tabId, message) {
        state.toFrames.push(viaJson(message));
        return (
          state.answerInTab?.(tabId, message) ??
          Promise.reject(new Error('A tab has an address here, and no document'))
        );
      },
    },
    windows: { create: async ({ url }) => ({ tabs: [await api.tabs.create({ url })] }) },
    webNavigation: {
      getAllFrames: async ({ tabId }) =>
        tabs.has(tabId)
          ? (state.frames.get(tabId) ?? [{ frameId: 0, parentFrameId: -1, url: tabs.get(tabId)!.url }])
          : null,
    },
    scripting: {
      executeScript: async () => [],
      getRegisteredContentScripts: async ({ ids }) => ids.flatMap((id) => state.scripts.get(id) ?? []),
      registerContentScripts: async (scripts) => scripts.forEach((each) => state.scripts.set(each.id, each)),
      unregisterContentScripts: async ({ ids }) => ids.forEach((id) => state.scripts.delete(id)),
    },
    privacy: {
      services: {
        passwordSavingEnabled: {
          get: async () => ({
            value: state.passwordSaving ?? true,
            levelOfControl: `${state.passwordSaving === undefined ? 'controllable' : 'controlled'}_by_this_extension`,
          }),
          set: async ({ value }) => void (state.passwordSaving = value),
          clear: async () => void (state.passwordSaving = undefined),
        },
      },
    },
    action: {
      openPopup: ignore,
      setTitle: ignore,
      setBadgeText: async ({ tabId, text }) => void (tabId ?? (state.badge = text)),
      setBadgeBackgroundColor: ignore,
    },
    contextMenus: { create: ignore, removeAll: ignore },
    offscreen: { hasDocument: async () => true, closeDocument: ignore },
    i18n: { getMessage: (name) => name },
    commands: {},
    idle: {},
    permissions: { contains: async () => true },
    webRequest: {},
  };

  /** The hidden page through which Chromium's worker writes to the clipboard. */
  const offscreenPage = {
    url: `${EXTENSION_ROOT}offscreen.html`,
    postMessage(text: string, [port]: MessagePort[]) {
      state.clipboard = text;
      port.postMessage(true);
      port.close();
    },
  };

  return {
    state,
    chrome: withEvents(api, state.listeners) as typeof api,
    clients: { matchAll: async () => [offscreenPage] },
  };
}
