// Independent checks of device binding: the official CLI, and the `age` and `jq` on the path.
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { root } from '../../src/build/paths.ts';
import { richLogin, SECRET } from '../harness/items.ts';
import { startBw } from '../sandbox/bw.ts';
import { type BoundOrganization, boundOrganization } from '../unit/background/binding.ts';

let company: BoundOrganization;
const history = Array.from({ length: 60 }, (_, at) => `${SECRET}-${at}`);

beforeAll(async () => {
  company = await boundOrganization({
    items: { mail: { ...richLogin('Mail'), passkeys: undefined, history } },
  });
  await company.approvedDevice(company.account);
  await company.first.bind(company.ids.mail);
});
afterAll(() => company?.close());

test('otherClient: the official CLI gives a restricted member no secret of a bound login', async () => {
  const bw = await startBw(company.account);
  onTestFinished(bw.close);
  const items = await bw.items();
  const mail = items.find(({ name }) => name === 'Mail');
  expect(mail.login.username).toBe('clerk@example.com');
  expect(mail.fields.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Bound by Keyveil', 'keyveil-bound-2']),
  );
  expect(JSON.stringify(items)).not.toMatch(new RegExp(`${SECRET}|JBSWY3DPEHPK3PXP`));
});

test('the steps in the docs get the password out of an official export', async () => {
  const [bw, cwd] = await Promise.all([startBw(company.owner), mkdtemp(join(tmpdir(), 'keyveil-export-'))]);
  onTestFinished(() => Promise.all([bw.close(), rm(cwd, { recursive: true })]));
  await bw.run(
    'export',
    '--organizationid',
    company.organization.id,
    '--format',
    'json',
    '--output',
    join(cwd, 'export.json'),
  );
  await writeFile(join(cwd, 'recovery-key.txt'), `${company.recoveryKey}\n`);
  expect(await readFile(join(cwd, 'export.json'), 'utf8')).not.toContain(SECRET);

  const [, steps] = /```sh\n(.+?)```/s.exec(await readFile(join(root, 'docs/device-binding.md'), 'utf8'))!;
  const { stdout } = await promisify(execFile)('sh', ['-c', steps], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({
    password: SECRET,
    history: history.map((password) => ({ password })),
  });
});
