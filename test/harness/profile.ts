import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Keyveil } from './launch.ts';

function contentOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    // A running browser deletes its temporary files as it goes.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return Buffer.alloc(0);
    throw error;
  }
}

/** The files under a folder that hold one of the texts, as UTF-8 or UTF-16. */
export function filesHolding(folder: string, ...texts: string[]): string[] {
  const encoded = texts.flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')]);
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((file) => {
      const content = contentOf(file);
      return encoded.some((bytes) => content.includes(bytes));
    });
}

/** The ids in the extension's item store. */
export function storedIds(keyveil: Keyveil): Promise<string[]> {
  return keyveil.control.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const database = await result(indexedDB.open('keyveil'));
    const batches = await result(database.transaction('items').objectStore('items').getAll());
    database.close();
    return batches
      .flat()
      .map(([id]) => id)
      .toSorted();
  });
}
