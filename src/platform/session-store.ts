import browser from 'webextension-polyfill';

/** The prefix for what guards a password that is still in a page. Locking must not uncover it. */
const OUTLIVES_LOCK = 'kept:';

/** `storage.session`: memory that outlives the worker but not the browser. Scripts in pages cannot read it. */
export const sessionStore = {
  async get<Value>(name: string): Promise<Value | undefined> {
    return (await browser.storage.session.get(name))[name] as Value | undefined;
  },

  /** Undefined removes the entry. */
  set(name: string, value: unknown): Promise<void> {
    return value === undefined ? sessionStore.remove(name) : browser.storage.session.set({ [name]: value });
  },

  remove: (...names: string[]) => browser.storage.session.remove(names),

  clear: () => browser.storage.session.clear(),

  /** Removes by default, so that no feature can leave something private behind by an oversight. */
  async clearForLock(): Promise<void> {
    const names = await browser.storage.session.getKeys();
    await sessionStore.remove(...names.filter((name) => !name.startsWith(OUTLIVES_LOCK)));
  },
};
