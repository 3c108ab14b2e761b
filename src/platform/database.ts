import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import { Problem } from '../core/problem.ts';

/** The version of everything Keyveil stores. Raising it needs a migration in `upgrade`, and a fixture. */
export const FORMAT_VERSION = 1;

interface Stores extends DBSchema {
  /** One record for each name: the account, the settings, the encrypted index, and so on. */
  records: { key: string; value: unknown };
  /** The items' ciphertext as the server sent it, in batches. The member's rights are in the index. */
  items: { key: number | string; value: unknown };
}

export type Database = IDBPDatabase<Stores>;

let connection: Promise<Database> | undefined;

async function connect(): Promise<Database> {
  try {
    const opened = await openDB<Stores>('keyveil', FORMAT_VERSION, {
      upgrade(fresh) {
        fresh.createObjectStore('records');
        fresh.createObjectStore('items');
      },
      blocking() {
        opened.close();
        connection = undefined;
      },
      terminated() {
        connection = undefined;
      },
    });
    return opened;
  } catch (error) {
    connection = undefined;
    throw error instanceof DOMException && error.name === 'VersionError'
      ? new Problem('common_newerData')
      : error;
  }
}

/** Throws `common_newerData`, and touches nothing, when a later Keyveil wrote the database. */
export function database(): Promise<Database> {
  return (connection ??= connect());
}

/** For what holds nothing private, or is already ciphertext. Anything else goes through encrypted-records.ts. */
export async function readRecord<Value>(name: string): Promise<Value | undefined> {
  return (await (await database()).get('records', name)) as Value | undefined;
}

export async function writeRecord(name: string, value: unknown): Promise<void> {
  await (await database()).put('records', value, name);
}

/** For `catch`. Browsers keep a large value in a file of its own, and say this when that file is gone for good. */
export function unlessLost(error: unknown): undefined {
  if (error instanceof DOMException && error.name === 'NotReadableError') return undefined;
  throw error;
}

/** Empties both stores in one transaction. */
export async function wipeDatabase(): Promise<void> {
  const transaction = (await database()).transaction(['records', 'items'], 'readwrite');
  await Promise.all([
    transaction.objectStore('records').clear(),
    transaction.objectStore('items').clear(),
    transaction.done,
  ]);
}

async function inInstallStore<Result>(work: (opened: IDBPDatabase) => Promise<Result>): Promise<Result> {
  const opened = await openDB('keyveil-install', 1, {
    upgrade: (fresh) => void fresh.createObjectStore('install'),
  });
  return work(opened).finally(() => opened.close());
}

/** What outlasts every sign-in. It is a database of its own, because a sign-out may delete the other. */
export const installStore = {
  get: <Value>(name: string) =>
    inInstallStore<Value | undefined>((opened) => opened.get('install', name).catch(unlessLost)),

  set: (name: string, value: unknown) =>
    inInstallStore(async (opened) => {
      const { store, done } = opened.transaction('install', 'readwrite', { durability: 'strict' });
      await Promise.all([store.put(value, name), done]);
    }),

  remove: (name: string) => inInstallStore((opened) => opened.delete('install', name)),

  names: () => inInstallStore(async (opened) => (await opened.getAllKeys('install')).map(String)),
};
