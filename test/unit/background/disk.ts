import { IDBObjectStore } from 'fake-indexeddb';
import { vi } from 'vitest';

/** Calls `after` with each write to that store, until the returned function is called. */
export function onWrite(name: string, after: (request: IDBRequest) => void) {
  const { put } = IDBObjectStore.prototype;
  const spy = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (...written) {
    const request = put.apply(this, written);
    if (this.name === name) after(request);
    return request;
  });
  return () => spy.mockRestore();
}

/** A browser accepts the write, and aborts the transaction later. No public method gives the abort a cause. */
export const runOutOfRoom = (request) =>
  request.addEventListener('success', () => request.transaction._abort('QuotaExceededError'));
