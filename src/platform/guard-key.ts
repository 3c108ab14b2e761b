// The key under which filled passwords are kept in session memory for the guard. It has a database of its own,
// because neither a lock nor a sign-out may take the guard off a page that still holds a password.
import { deleteDB, type IDBPDatabase, openDB } from 'idb';

const DATABASE = 'keyveil-guard';
const STORE = 'key';

async function withDatabase<Result>(work: (database: IDBPDatabase) => Promise<Result>): Promise<Result> {
  const database = await openDB(DATABASE, 1, { upgrade: (fresh) => void fresh.createObjectStore(STORE) });
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

/** Made at first use. No script can read its bytes. */
export function guardKey(): Promise<CryptoKey> {
  return withDatabase(async (database) => {
    const kept: CryptoKey | undefined = await database.get(STORE, STORE);
    if (kept) return kept;
    const key = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, [
      'encrypt',
      'decrypt',
    ]);
    await database.put(STORE, key, STORE);
    return key;
  });
}

export function dropGuardKey(): Promise<void> {
  return deleteDB(DATABASE);
}
