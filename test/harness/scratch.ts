import { mkdtempSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SHARED_MEMORY = '/dev/shm';

function freeBytes(folder: string): number {
  try {
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize;
  } catch {
    return 0;
  }
}

/** Linux has it, but a container's is often too small for a browser. */
export const hasSharedMemory = freeBytes(SHARED_MEMORY) > 4 * 2 ** 30;

/** A new folder, in memory if there is room: a third of a browser's start is writing its profile to disk. */
export function scratchFolder({ onDisk = false } = {}): string {
  return mkdtempSync(join(hasSharedMemory && !onDisk ? SHARED_MEMORY : tmpdir(), 'keyveil-'));
}
