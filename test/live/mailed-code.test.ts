import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished, test } from 'vitest';
import { accountWithItem } from '../unit/background/accounts.ts';
import { expectAlert, showsVault, submit, submitPassword } from '../e2e/account/steps.ts';
import { launch } from '../harness/launch.ts';
import { until } from '../harness/until.ts';
import { startServers } from '../harness/servers.ts';

const PORT = 8292;
const NEEDS =
  `start a server of its own with SMTP_HOST=127.0.0.1 SMTP_PORT=${PORT} SMTP_SECURITY=off ` +
  'SMTP_FROM=vault@example.com (the other live tests need one without mail)';

/** Takes any mail, and gives a function that waits for the next code in one. */
function startMailbox() {
  const codes = [];
  const server = createServer((socket) => {
    let inMessage = false;
    socket.on('error', () => {}).write('220 ready\r\n');
    createInterface({ input: socket }).on('line', (line) => {
      const code = /code is: (\d+)/.exec(line)?.[1];
      if (code) codes.push(code);
      if (inMessage && line !== '.') return;
      inMessage = line === 'DATA';
      socket.write(inMessage ? '354 go on\r\n' : '250 done\r\n');
    });
  }).listen(PORT, '127.0.0.1');
  onTestFinished(() => void server.close());
  return () => until('a mailed code', () => codes.shift());
}

test('an e-mailed code signs in', async ({ skip }) => {
  const nextCode = startMailbox();
  const servers = await startServers();
  onTestFinished(servers.close);
  const member = await accountWithItem(servers, 'mailed');
  const setUp = { email: member.email, masterPasswordHash: member.loginHash };
  const mailing = member.request('POST', '/api/two-factor/send-email', setUp);
  skip(await mailing.then(() => false).catch(() => true), NEEDS);
  await member.request('PUT', '/api/two-factor/email', { ...setUp, token: await nextCode() });

  const keyveil = await launch();
  onTestFinished(keyveil.close);
  const popup = await keyveil.popup();
  await submitPassword(popup, servers.url, member);
  await popup.click('Send me a code');
  const code = await nextCode();
  await submit(popup, { Code: `${code}0` }, 'Continue');
  await expectAlert(popup, 'code is incorrect');
  await submit(popup, { Code: code }, 'Continue');
  await showsVault(popup);
});
