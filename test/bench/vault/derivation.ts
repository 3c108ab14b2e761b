import { register } from '../../sandbox/client.ts';

/** Bitwarden's defaults. */
const SETTINGS = {
  pbkdf2: { ours: { type: 0, iterations: 600_000 }, peers: { pBKDF2: { iterations: 600_000 } } },
  argon2id: {
    ours: { type: 1, iterations: 3, memory: 64, parallelism: 4 },
    peers: { argon2id: { iterations: 3, memory: 64, parallelism: 4 } },
  },
};

/** Ours is the round trip of a wrong master password, which derives the key and does little else. */
export async function measureDerivation(keyveil, servers, peer, runs) {
  const samples = {};
  for (const [name, { ours, peers }] of Object.entries(SETTINGS)) {
    const { email, password } = await register(servers.url, { email: `${name}@example.com`, kdf: ours });
    await keyveil.send('account.signOut');
    await keyveil.send('account.signIn', { server: servers.url, email, password });
    await keyveil.send('account.lock');
    samples[name] = { ours: [], peer: [] };
    for (let run = 0; run < runs; run++) {
      const began = performance.now();
      const { problem } = await keyveil.sendRaw('account.unlock', { password: 'wrong' });
      samples[name].ours.push(performance.now() - began);
      if (problem.key !== 'account_wrongPassword') throw new Error(`Unlock answered ${problem.key}`);
      samples[name].peer.push(await peer.derive(peers));
    }
  }
  return samples;
}
