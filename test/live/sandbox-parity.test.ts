import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { liveUrl } from '../harness/servers.ts';
import type { Json } from '../sandbox/client.ts';
import { ACCOUNTS, seedDemo } from '../sandbox/seed.ts';
import { startServer } from '../sandbox/server/index.ts';

async function whatEachMemberGets(url: string) {
  const { accounts } = await seedDemo(url, { tag: randomBytes(4).toString('hex') });
  const describe = ({ name, edit, viewPassword, permissions, collectionIds, login }: Json) =>
    JSON.stringify([name, edit, viewPassword, permissions, collectionIds.length, login?.password]);
  return Promise.all(
    ACCOUNTS.map(async (name) => [name, (await accounts[name].items()).map(describe).sort()]),
  );
}

test('the demo seed gives every member the same items and rights on the sandbox and the real server', async ({
  onTestFinished,
}) => {
  const sandbox = await startServer();
  onTestFinished(sandbox.close);
  expect(await whatEachMemberGets(sandbox.url)).toEqual(await whatEachMemberGets(liveUrl!));
});
