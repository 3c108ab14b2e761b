// The tests in Node share their workers, which keep the sources and the background's bundle from file to file.
import { readFileSync } from 'node:fs';
import { afterAll, expect, vi } from 'vitest';

// A mock reaches only the modules that load after it, and those must not serve another file.
const mocksModules = readFileSync(expect.getState().testPath!, 'utf8').includes('vi.mock(');
if (mocksModules) vi.resetModules();

afterAll(() => {
  if (mocksModules) vi.resetModules();
  vi.restoreAllMocks().unstubAllGlobals().unstubAllEnvs().useRealTimers();
});
