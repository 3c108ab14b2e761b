import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { listen, loopbackCertificate } from '../loopback.ts';
import { answer, type SeenRequest } from './answer.ts';
import { push, serveHub } from './hub.ts';
import { errorReply, type Reply } from './routing.ts';
import { createState, type ServerKind } from './state.ts';

export type { Reply };
export type SandboxServer = Awaited<ReturnType<typeof startServer>>;

export interface Exchange extends SeenRequest {
  /** Carries the request out and returns the honest reply, which is safe to alter. */
  answer(): Reply;
  /** For faults below HTTP, such as half a body and then `response.destroy()`. */
  response: ServerResponse;
}

/** Returns a reply to send, `'handled'` to leave the response as it is (hanging too), or nothing to pass. */
export type Interceptor = (exchange: Exchange) => Outcome | Promise<Outcome>;
type Outcome = Reply | 'handled' | undefined | void;

async function read(request: IncomingMessage): Promise<SeenRequest> {
  const { pathname, searchParams } = new URL(request.url!, 'http://localhost');
  const { method = 'GET', headers } = request;
  const sent = await text(request);
  const isForm = headers['content-type']?.includes('x-www-form-urlencoded');
  const body = isForm ? Object.fromEntries(new URLSearchParams(sent)) : JSON.parse(sent || 'null');
  return { method, path: pathname, query: searchParams, headers, body };
}

function send(response: ServerResponse, { status = 200, headers, body }: Reply): void {
  if (response.headersSent) return void response.end();
  const data = typeof body === 'string' || Buffer.isBuffer(body) ? body : (JSON.stringify(body) ?? '');
  const described = { 'Content-Type': 'application/json', 'Content-Length': Buffer.byteLength(data) };
  for (const [name, value] of Object.entries({ ...described, ...headers })) response.setHeader(name, value);
  response.writeHead(status).end(data);
}

export interface ServerOptions {
  tls?: boolean;
  port?: number;
  kind?: ServerKind;
}

/** A Bitwarden-protocol server in memory, on loopback. It starts empty: fill it with `seedDemo`. */
export async function startServer({ tls = false, port = 0, kind = 'vaultwarden' }: ServerOptions = {}) {
  const state = createState(kind);
  const interceptors = new Set<Interceptor>();
  const requests: Omit<SeenRequest, 'headers'>[] = [];

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const seen = await read(request);
    requests.push(seen);
    let honest: Reply | undefined;
    const carryOut = () => (honest ??= answer(state, seen));
    for (const interceptor of interceptors) {
      const outcome = await interceptor({ ...seen, response, answer: () => structuredClone(carryOut()) });
      if (outcome === 'handled') return;
      if (outcome) return send(response, outcome);
    }
    send(response, carryOut());
  }

  const server = tls ? createTlsServer(await loopbackCertificate()) : createServer();
  server.on('request', (request, response) => {
    serve(request, response).catch((error) => send(response, errorReply(String(error), 500)));
  });
  const dropHub = serveHub(server, state);
  const listening = await listen(server, port);
  state.url = `${tls ? 'https' : 'http'}://localhost:${listening.port}`;

  return {
    url: state.url,
    port: listening.port,
    /** Every request so far, oldest first. */
    requests,
    /** Puts a handler in front of the server. Returns a function that takes it away. */
    intercept(interceptor: Interceptor): () => void {
      interceptors.add(interceptor);
      return () => void interceptors.delete(interceptor);
    },
    /** How many clients are listening for live updates. */
    hubConnections: () => state.listeners.size,
    dropHub,
    /** Announces a change that an interceptor stands for. */
    push: (userId: string, type: number, payload: object) => push(state, { id: userId }, type, payload),
    /** From now on the hub announces nothing, so a change reaches a client only when it asks. */
    silenceHub: () => void (state.silent = true),
    close(): Promise<void> {
      dropHub();
      return listening.close();
    },
  };
}
