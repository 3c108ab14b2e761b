import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from '../harness/launch.ts';
import { signedInMember } from '../harness/member.ts';
import { until } from '../harness/until.ts';
import { startBw } from '../sandbox/bw.ts';

let member, bw;
beforeAll(async () => {
  member = await signedInMember(launch(), { items: { Plain: {}, Keyed: { itemKey: true } } });
  bw = await startBw(member.owner);
});
afterAll(() => Promise.all([bw?.close(), member?.close()]));

test.each([
  ['Plain', 9_000_001],
  ['Keyed', 48],
])('a file that the official CLI attached to %s reaches the disk byte for byte', async (item, size) => {
  const { keyveil, ids } = member;
  const [name, plain] = [`${item} résumé.bin`, randomBytes(size)];
  writeFileSync(join(keyveil.scratch, name), plain);
  await bw.run('create', 'attachment', '--file', join(keyveil.scratch, name), '--itemid', ids[item]);
  await member.sync();

  const downloadPath = join(keyveil.scratch, 'downloads');
  const session = await keyveil.browser.target().createCDPSession();
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath });
  const popup = await keyveil.popup();
  await popup.click(`Open ${item}`);
  await popup.click(`Download ${name}`);
  const saved = await until('the file', () => readFileSync(join(downloadPath, name)));
  expect(saved.equals(plain)).toBe(true);
});
