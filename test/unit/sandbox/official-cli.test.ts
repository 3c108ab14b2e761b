// @module-tag slow
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startBw } from '../../sandbox/bw.ts';
import type { Json } from '../../sandbox/client.ts';
import { type Demo, seedDemo } from '../../sandbox/seed.ts';
import { type SandboxServer, startServer } from '../../sandbox/server/index.ts';

let server: SandboxServer;
let demo: Demo;

beforeAll(async () => {
  server = await startServer({ tls: true });
  demo = await seedDemo(server.url);
});
afterAll(() => server?.close());

/** The CLI leaves out what is null. */
const present = (texts: Json) => Object.entries(texts ?? {}).filter(([, value]) => value !== null);

const comparable = (item: Json) => ({
  name: item.name,
  type: item.type,
  notes: item.notes ?? null,
  reprompt: item.reprompt,
  collectionIds: item.collectionIds.toSorted(),
  login: [item.login?.username ?? null, item.login?.password ?? null, item.login?.totp ?? null],
  uris: item.login?.uris.map(({ uri, match }: Json) => [uri, match ?? null]),
  fields: item.fields.map((field: Json) => Object.fromEntries(present(field))),
  history: item.passwordHistory.map((old: Json) => old.password),
  other: Object.fromEntries(present(item.card ?? item.identity ?? item.sshKey)),
});

const byId = (items: Json[]) => Object.fromEntries(items.map((item) => [item.id, comparable(item)]));

test('the official CLI signs in over https and lists the same items', async ({ onTestFinished }) => {
  const { owner } = demo.accounts;
  const bw = await startBw(owner);
  onTestFinished(bw.close);
  const listed = byId(await bw.items());
  expect(listed).toEqual(byId((await owner.items()).filter((item) => !item.deletedDate)));
  expect(Object.keys(listed)).toHaveLength(16);
  expect(listed[demo.login.id].login).toEqual([demo.login.username, demo.login.password, null]);
});
