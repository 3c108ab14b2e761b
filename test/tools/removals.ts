import { readdirSync } from 'node:fs';
import { type WayOut, WAYS_OUT } from '../../src/core/ways-out.ts';

/** A security check, how to take it out, and the test that must then fail. */
export interface Removal {
  name: string;
  /** The way out that the check closes, if it is one in docs/security.md. */
  way?: WayOut;
  file: string;
  /** Occurs exactly once in `file`. */
  find: string;
  replace: string;
  test: string;
  /** Part of the test's title. */
  title: string;
  /** For a check that matters only in Firefox. */
  project?: 'firefox';
}

/** Every entry of `test/removals/<area>.ts`. Its name gains the area, and its way out by number and by name. */
export async function readRemovals(): Promise<Removal[]> {
  const folder = new URL('../removals/', import.meta.url);
  const areas = readdirSync(folder).map(async (file) => {
    const removals: Removal[] = (await import(new URL(file, folder).href)).default;
    const area = file.replace(/\.ts$/, '');
    return removals.map(({ name, way, ...rest }) => ({
      ...rest,
      name: way ? `${area}: row ${WAYS_OUT[way]}: ${name} (${way})` : `${area}: ${name}`,
    }));
  });
  return (await Promise.all(areas)).flat();
}
