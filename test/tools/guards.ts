import { readdirSync } from 'node:fs';

/** A security check, how to take it out, and the test that must then fail. */
export interface Guard {
  name: string;
  file: string;
  /** Occurs exactly once in `file`. */
  find: string;
  replace: string;
  test: string;
  /** Part of the test's title. Left out: any test of the file. */
  testName?: string;
  /** For a check that matters only in Firefox. */
  project?: 'firefox';
}

/** Every entry of `test/guards/<area>.ts`, named "<area>: <name>". */
export async function readGuards(): Promise<Guard[]> {
  const folder = new URL('../guards/', import.meta.url);
  const areas = readdirSync(folder).map(async (file) => {
    const guards: Guard[] = (await import(new URL(file, folder).href)).default;
    return guards.map((each) => ({ ...each, name: `${file.replace(/\.ts$/, '')}: ${each.name}` }));
  });
  return (await Promise.all(areas)).flat();
}

/** An entry in fewer lines. */
export function guard(
  name: string,
  file: string,
  find: string,
  replace: string,
  test: string,
  testName: string,
): Guard {
  return { name, file, find, replace, test, testName };
}
