import { beforeEach, expect, test, vi } from 'vitest';
import { credentialsFor } from '../../../src/background/fill/basic-auth.ts';

const { session } = vi.hoisted(() => ({ session: new Map() }));

vi.mock('webextension-polyfill', () => ({
  default: {
    storage: {
      session: {
        get: async (key) => ({ [key]: session.get(key) }),
        set: async (values) => Object.entries(values).forEach(([key, value]) => session.set(key, value)),
      },
    },
  },
}));
vi.mock('../../../src/background/fill/steps.ts', () => ({ waitingFill: async () => undefined }));

const request = { tabId: 1, url: 'https://nas.example/', requestId: '7', isProxy: false, scheme: 'Basic' };

beforeEach(() => session.clear());

test("a site's challenge is noted for the member to answer", async () => {
  expect(await credentialsFor(request)).toEqual({});
  expect([...session.values()]).toEqual([request.url]);
});

test.each([{ isProxy: true }, { scheme: 'NTLM' }, { tabId: -1 }])(
  'a challenge with %j is left to the browser',
  async (change) => {
    expect(await credentialsFor({ ...request, ...change })).toEqual({});
    expect(session.size).toBe(0);
  },
);
