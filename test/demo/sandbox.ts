import { createHash, X509Certificate } from 'node:crypto';
import { loopbackCertificate } from '../sandbox/loopback.ts';
import { startServer } from '../sandbox/server/index.ts';
import { addDemoSite } from '../sandbox/sites/demo.ts';
import { startSites } from '../sandbox/sites/index.ts';
import { MEMBERS, seedCompany } from './company.ts';
import { makePassword } from './items.ts';

export type Demo = Awaited<ReturnType<typeof startDemo>>;

/** Starts a server with the demo company on it, and the demo site, both on loopback. Prints the accounts. */
export async function startDemo() {
  console.log('Starting the sandbox: a demo server and a demo site, both on this machine…');
  const [server, sites] = await Promise.all([startServer(), startSites()]);
  const login = { name: 'Demo site', username: 'support@acme.example', password: makePassword() };
  const site = addDemoSite(sites, login);
  const sealedSite = addDemoSite(sites, login, 'sealed.acme.example');
  const { owner, member, siteLoginId } = await seedCompany(server.url, { ...login, uris: [site.url] });

  console.log(`\nServer           ${server.url}\nMaster password  ${member.password}\n`);
  for (const { email, summary } of MEMBERS) console.log(`  ${email.padEnd(30)}${summary}`);

  return {
    url: server.url,
    owner,
    /** Has "Can view, except passwords" on `login`. */
    member,
    login: { ...login, id: siteLoginId },
    site,
    /** The same site on a second host, so that a policy can ask for guarded fill on the first alone. */
    sealedSite,
    async close() {
      await Promise.all([server.close(), sites.close()]);
    },
  };
}

/** Makes Chromium look for every host on this machine, and take the sandbox's certificate as a good one. */
export async function demoBrowserArgs(): Promise<string[]> {
  const { publicKey } = new X509Certificate((await loopbackCertificate()).cert);
  const hash = createHash('sha256').update(publicKey.export({ type: 'spki', format: 'der' }));
  return [
    // A development server on localhost may listen on IPv6 alone.
    '--host-resolver-rules=MAP * 127.0.0.1, EXCLUDE localhost, EXCLUDE ::1',
    '--no-proxy-server',
    `--ignore-certificate-errors-spki-list=${hash.digest('base64')}`,
    // Hides the banner that warns of these flags.
    '--test-type',
  ];
}
