import browser from 'webextension-polyfill';

// `storage.session` is memory that outlives the worker but not the browser. Scripts in pages cannot read it.

export async function recall<Value>(name: string): Promise<Value | undefined> {
  return (await browser.storage.session.get(name))[name] as Value | undefined;
}

/** Undefined removes the entry. */
export function memorise(name: string, value: unknown): Promise<void> {
  return value === undefined
    ? browser.storage.session.remove(name)
    : browser.storage.session.set({ [name]: value });
}

/** The prefix for what guards a password that is still in a page. Locking must not uncover it. */
const OUTLIVES_LOCK = 'kept:';

/** Forgets by default, so that no area can leave something private behind by an oversight. */
export async function forgetAtLock(): Promise<void> {
  const names = Object.keys(await browser.storage.session.get(null));
  await browser.storage.session.remove(names.filter((name) => !name.startsWith(OUTLIVES_LOCK)));
}
