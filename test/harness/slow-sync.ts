import { createServer, request as send } from 'node:http';
import { onLoopback } from '../sandbox/client/http.ts';
import { listen } from '../sandbox/loopback.ts';
import { signIn } from './member.ts';

/** Signs the member in again through a proxy, which from then on answers every request but a sync. Any server will do. */
export async function withSlowSync({ keyveil, account, url }) {
  let holding = false;
  const proxy = createServer((request, response) => {
    const { method, headers, url: path } = request;
    if (holding && path!.startsWith('/api/sync')) return;
    const onward = send(onLoopback(url + path), { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    );
    request.pipe(onward).on('error', () => response.destroy());
  });
  const listening = await listen(proxy, 0);
  await keyveil.send('account.signOut');
  await signIn(keyveil, { ...account, url: `http://localhost:${listening.port}` });
  holding = true;
  return listening;
}
