import { join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');

/** Builds, downloaded browsers and screenshots. Safe to delete. */
export const cache = join(root, '.cache');
