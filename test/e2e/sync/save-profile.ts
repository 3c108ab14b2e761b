// Adds the fixture of a new format version: npx node test/e2e/sync/save-profile.ts [name, if not the version]
import { writeFileSync } from 'node:fs';
import { launch } from '../../harness/launch.ts';
import { until } from '../../harness/until.ts';
import { startDemoServers } from '../../harness/servers.ts';
import { dumpProfile, readProfile } from './profiles.ts';

const [servers, keyveil] = await Promise.all([startDemoServers(), launch()]);
try {
  const { accounts, organization, members, login } = servers.demo;
  // An Admin in one organisation, to hold expectations, and restricted in the other.
  await organization.setMember(members.mixed, { role: 'admin' });
  const { email, password } = accounts.mixed;
  await keyveil.signIn(servers.url, { email, password });
  await keyveil.send('settings.set', { lockAfterMinutes: 5, submitAfterFill: true });
  await keyveil.send('item.view', { id: login.id });
  const add = [{ who: { kind: 'role', role: 'user' }, rule: 'neverSeesPasswords', collection: null }];
  const admin = await keyveil.open('admin.html');
  await admin.sendRaw('admin.changeExpectations', { organizationId: organization.id, add });
  await until('the event to be sent', async () =>
    (await organization.events()).some(({ type }) => type === 1107),
  );

  const profile = await dumpProfile(keyveil);
  const fixture = { password, expected: await readProfile(keyveil), profile };
  const file = new URL(
    `../../fixtures/profiles/format-${process.argv[2] ?? profile.version}.json`,
    import.meta.url,
  );
  // A released fixture is never written again.
  writeFileSync(file, `${JSON.stringify(fixture, null, 1)}\n`, { flag: 'wx' });
} finally {
  await Promise.all([keyveil.close(), servers.close()]);
}
