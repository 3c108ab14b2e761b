import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';
import { caseFile } from '../../harness/cases.ts';
import { listen } from '../loopback.ts';

/** Serves the pages of `test/fixtures/cases` that send their login by script, and checks what they send. */
export async function startCaseServer(username: string, password: string) {
  const basic = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  const server = createServer(async (request, reply) => {
    const [, page] = /^\/([\w-]+\.html)$/.exec(request.url!) ?? [];
    if (page) return reply.setHeader('content-type', 'text/html; charset=utf-8').end(caseFile(page));
    const accepted =
      request.url === '/rpc'
        ? (await json(request)).params[0] === password
        : request.headers.authorization === basic;
    reply.writeHead(accepted ? 200 : 403).end();
  });
  const sockets = new WebSocketServer({ server }).on('connection', (socket) =>
    socket.on('message', (text) => socket.send(JSON.parse(`${text}`).password === password ? 'yes' : 'no')),
  );
  const { port, close } = await listen(server);
  return {
    urlOf: (name: string) => `http://127.0.0.1:${port}/${name}.html`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      return close();
    },
  };
}
