import type { Keyveil } from '../harness/launch.ts';
import { signIn } from '../harness/member.ts';
import type { Demo } from './sandbox.ts';

export async function switchTo(keyveil: Keyveil, account: Demo['owner']): Promise<void> {
  await keyveil.send('account.signOut');
  await signIn(keyveil, account);
}

/** As the Owner, turns device binding on, approves the signed-in member's device and binds the demo login. */
export async function bindDemoLogin(keyveil: Keyveil, demo: Demo): Promise<{ recoveryKey: string }> {
  const { code } = await keyveil.send('binding.device');
  await switchTo(keyveil, demo.owner);
  const admin = await keyveil.open('admin.html');
  const [{ id: organizationId }] = (await keyveil.send('vault.overview')).organizations;
  async function send(type: string, input = {}) {
    const answer = await admin.sendRaw(type, { organizationId, ...input });
    if (!answer.ok) throw new Error(`${type} was refused: ${JSON.stringify(answer.problem)}`);
    return answer.value;
  }

  const recoveryKey = await send('binding.makeKey');
  await send('binding.turnOn', { recoveryKey });
  await send('binding.approve', { code });
  const { items } = await send('admin.organization');
  await send('binding.bind', { logins: items.filter(({ id }) => id === demo.login.id) });
  await admin.close();
  return { recoveryKey };
}
