import browser from 'webextension-polyfill';

/** The prefix for what outlives a lock and every sign-out, such as the guard of a password that is still in a page. */
export const OUTLIVES_SIGN_OUT = 'kept:';
/** The prefix for what outlives a lock only. Such an entry must be encrypted. */
export const OUTLIVES_LOCK = 'signedIn:';

/** Removes by default, so that no feature can leave something private behind by an oversight. */
async function removeAllBut(...prefixes: string[]): Promise<void> {
  const names = await browser.storage.session.getKeys();
  await sessionStore.remove(...names.filter((name) => !prefixes.some((prefix) => name.startsWith(prefix))));
}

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

  /** For signing in and out. */
  clear: () => removeAllBut(OUTLIVES_SIGN_OUT),

  clearForLock: () => removeAllBut(OUTLIVES_SIGN_OUT, OUTLIVES_LOCK),
};
