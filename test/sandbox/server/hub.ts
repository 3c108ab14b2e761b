import type { Server } from 'node:http';
import { encode } from '@msgpack/msgpack';
import { WebSocketServer } from 'ws';
import type { State, User } from './state.ts';
import { readToken } from './tokens.ts';

export const PUSH = {
  itemUpdated: 0,
  itemCreated: 1,
  folderDeleted: 3,
  folderCreated: 7,
  folderUpdated: 8,
  itemDestroyed: 9,
  settings: 10,
  organizationKeys: 6,
  logOut: 11,
};

/** A SignalR message: its length, seven bits to a byte, then MessagePack. */
function frame(message: unknown): Buffer {
  const packed = encode(message);
  const length = [];
  for (let rest = packed.length; rest > 0; rest >>= 7) length.push((rest & 127) | (rest > 127 ? 128 : 0));
  return Buffer.concat([Buffer.from(length), packed]);
}

export function push(
  state: State,
  user: Pick<User, 'id'>,
  type: number,
  payload: object = { UserId: user.id, Date: new Date() },
  deviceId: string | null = null,
): void {
  for (const listener of state.listeners) {
    if (listener.userId !== user.id || state.silent) continue;
    listener.send(
      frame([1, {}, null, 'ReceiveMessage', [{ ContextId: deviceId, Type: type, Payload: payload }]]),
    );
  }
}

/** Serves live updates. Returns a function that cuts every connection. */
export function serveHub(server: Server, state: State): () => void {
  const hub = new WebSocketServer({ noServer: true });
  server.on('upgrade', (request, socket, head) => {
    const url = new URL(request.url!, state.url);
    const session = readToken(state, 'access', url.searchParams.get('access_token'));
    socket.on('error', () => socket.destroy());
    if (url.pathname !== '/notifications/hub' || !session || state.silent) {
      socket.end('HTTP/1.1 401 Unauthorized\r\nContent-Length: 0\r\n\r\n');
      return;
    }
    hub.handleUpgrade(request, socket, head, (client) => {
      const listener = { userId: session.user.id, send: (data: Uint8Array) => client.send(data) };
      client.on('message', (data: Buffer, isBinary: boolean) => {
        if (isBinary) return client.send(data);
        client.send(Buffer.from('{}\x1e'));
        state.listeners.add(listener);
      });
      client.on('error', () => client.terminate());
      client.on('close', () => state.listeners.delete(listener));
    });
  });
  return () => {
    for (const client of hub.clients) client.terminate();
  };
}
