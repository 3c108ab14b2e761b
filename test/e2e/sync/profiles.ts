// A stored profile as JSON: the database's version and every record, with binary values in base64.
// A key of digits is a batch's number.

export function dumpProfile(keyveil) {
  return keyveil.control.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const database = await result(indexedDB.open('keyveil'));
    const stores = {};
    for (const name of database.objectStoreNames) {
      const store = database.transaction(name).objectStore(name);
      const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
      stores[name] = Object.fromEntries(keys.map((key, at) => [key, values[at]]));
    }
    database.close();
    const tagged = (_, value) => {
      if (value instanceof ArrayBuffer) return { ArrayBuffer: new Uint8Array(value).toBase64() };
      return value instanceof Uint8Array ? { Uint8Array: value.toBase64() } : value;
    };
    return JSON.parse(JSON.stringify({ version: database.version, stores }, tagged));
  });
}

/** Replaces the database, as if the Keyveil of that version had left it. Nothing of ours opens it meanwhile. */
export async function restoreProfile(keyveil, profile) {
  await keyveil.stopWorker();
  await keyveil.control.evaluate(async (text) => {
    const { version, stores } = JSON.parse(text, (_, value) => {
      if (value?.ArrayBuffer) return Uint8Array.fromBase64(value.ArrayBuffer).buffer;
      return value?.Uint8Array ? Uint8Array.fromBase64(value.Uint8Array) : value;
    });
    await chrome.storage.session.clear();
    indexedDB.deleteDatabase('keyveil');
    const opening = indexedDB.open('keyveil', version);
    opening.addEventListener('upgradeneeded', () => {
      for (const [name, records] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(name);
        for (const [key, value] of Object.entries(records))
          store.put(value, /^\d+$/.test(key) ? Number(key) : key);
      }
    });
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    opening.result.close();
  }, JSON.stringify(profile));
  await keyveil.stopWorker();
}

/** What a member can read from an unlocked profile without a server. */
export async function readProfile(keyveil) {
  const { items } = await keyveil.send('vault.list', { limit: 500 });
  const { organizations, collections, folders } = await keyveil.send('vault.overview');
  const { lockAfterMinutes, submitAfterFill } = await keyveil.send('settings.get');
  const admin = await keyveil.open('admin.html');
  const reveal = ({ id }) => keyveil.sendRaw('item.reveal', { id, path: 'login.password' });
  const read = {
    activity: (await keyveil.send('activity.list')).map(({ itemName, action }) => `${action} ${itemName}`),
    items: await Promise.all(
      items.map(async (item) => {
        const { value, problem } = await reveal(item);
        return [item.name, item.subtitle, item.restricted, value ?? problem.key];
      }),
    ),
    collections: collections.map(({ name, grant, count }) => [name, grant, count]),
    folders: folders.map(({ name }) => name),
    settings: { lockAfterMinutes, submitAfterFill },
    expectations: await Promise.all(
      organizations.map(
        async ({ id }) => (await admin.sendRaw('admin.expectations', { organizationId: id })).value,
      ),
    ),
  };
  await admin.close();
  return JSON.parse(JSON.stringify(read));
}
