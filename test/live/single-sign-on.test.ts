import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { expect, onTestFinished, test } from 'vitest';
import { accountWithItem } from '../unit/background/accounts.ts';
import { showsVault, submit } from '../e2e/account/steps.ts';
import { launch } from '../harness/launch.ts';
import { until } from '../harness/until.ts';
import { startServers } from '../harness/servers.ts';
import { listen } from '../sandbox/loopback.ts';

const PORT = 8291;
const client = { client_id: 'keyveil-test', client_secret: 'keyveil-test-secret' };
const NEEDS =
  `start the server with SSO_ENABLED=true SSO_AUTHORITY=http://localhost:${PORT} ` +
  `SSO_CLIENT_ID=${client.client_id} SSO_CLIENT_SECRET=${client.client_secret}, and DOMAIN set to the address given here`;

/** A real OpenID provider, whose development sign-in page takes any name as a verified e-mail address. */
function startProvider(vaultUrl: string) {
  const provider = new Provider(`http://localhost:${PORT}`, {
    clients: [{ ...client, redirect_uris: [`${vaultUrl}/identity/connect/oidc-signin`] }],
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    findAccount: (_context, email) => ({
      accountId: email,
      claims: () => ({ sub: email, email, email_verified: true }),
    }),
  });
  return listen(createServer(provider.callback()), PORT);
}

test('single sign-on and then the master password sign in', async ({ skip }) => {
  const servers = await startServers();
  onTestFinished(servers.close);
  skip(!(await fetch(`${servers.url}/identity/sso/prevalidate`)).ok, NEEDS);
  const [member, keyveil, provider] = await Promise.all([
    accountWithItem(servers, 'sso'),
    launch(),
    startProvider(servers.url),
  ]);
  onTestFinished(() => Promise.all([keyveil.close(), provider.close()]));

  const popup = await keyveil.popup();
  await popup.click('Use single sign-on');
  await submit(popup, { Server: servers.url });
  await popup.waitForText('Waiting for single sign-on');
  await popup.close();
  const tab = await until("the provider's page", async () =>
    (await keyveil.browser.pages()).find((page) => page.url().includes(`:${PORT}/interaction/`)),
  );
  // A member may take longer at the provider than the worker lives.
  await keyveil.stopWorker();
  await tab.locator('[name=login]').fill(member.email);
  await tab.locator('[name=password]').fill('any');
  await Promise.all([tab.waitForNavigation(), tab.click('[type=submit]')]);
  await tab.$eval('form', (consent) => void setTimeout(() => consent.submit()));
  await expect.poll(() => tab.isClosed()).toBe(true);

  const reopened = await keyveil.popup();
  await reopened.waitForText(member.email);
  await submit(reopened, { 'Master password': member.password }, 'Unlock');
  await showsVault(reopened);
});
