import type { Endpoints } from './address.ts';
import { exchange, type HttpReply, type HttpRequest, ServerProblem } from './http.ts';
import { askedToWait, isBareRefusal, isSuccess, isTransient, problemOf, retryAfterMs } from './reply.ts';

type Service = 'api' | 'events';

export interface RequestOptions extends Pick<HttpRequest, 'body' | 'timeoutMs' | 'maxBytes' | 'signal'> {
  service?: Service;
}

export interface Api {
  /** The reply's JSON with camelCase keys, or null when it is empty. Throws a `ServerProblem`. */
  request(method: string, path: string, options?: RequestOptions): Promise<unknown>;
  /** As `request`, for a caller that needs more than the body. */
  reply(method: string, path: string, options?: RequestOptions): Promise<HttpReply>;
}

export interface TokenSource {
  current(): Promise<string>;
  /** A token other than the one that the server has just turned down. */
  replace(rejected: string): Promise<string>;
}

/** A service, or one path of it, is left alone until this time, after `failures` replies of 429 or 5xx in a row. */
export interface BackOff {
  until: number;
  failures: number;
  status: number;
}

export interface ApiOptions {
  endpoints: Pick<Endpoints, Service>;
  tokens: TokenSource;
  /** Ends every request, for when the vault locks. */
  signal: AbortSignal;
  /** Kept outside, so that Retry-After outlives the worker. */
  backOffs: {
    read(scope: string): Promise<BackOff | undefined>;
    write(scope: string, backOff: BackOff | undefined): Promise<void>;
  };
}

const ATTEMPTS = 3;
const FIRST_WAIT_MS = 400;
/** A longer wait is reported instead of sat out, since a member may be watching. */
const PATIENCE_MS = 5000;

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, ms);
    signal.addEventListener('abort', finish);
  });
}

function backOffAfter(reply: HttpReply, earlier: BackOff | undefined): BackOff {
  const failures = (earlier?.failures ?? 0) + 1;
  const doubled = Math.min(FIRST_WAIT_MS * 2 ** (failures - 1), PATIENCE_MS);
  // The jitter keeps an organisation's browsers from coming back in step.
  const wait = retryAfterMs(reply) ?? doubled * (0.75 + Math.random() / 4);
  return { until: Date.now() + wait, failures, status: reply.status };
}

export function createApi({ endpoints, tokens, signal: closed, backOffs }: ApiOptions): Api {
  async function authorised(request: HttpRequest): Promise<HttpReply> {
    const token = await tokens.current();
    const reply = await exchange({ ...request, token });
    // Vaultwarden also answers 401 for a missing right, so a second one is an ordinary refusal.
    return reply.status === 401 ? exchange({ ...request, token: await tokens.replace(token) }) : reply;
  }

  const api: Api = {
    request: async (...request) => (await api.reply(...request)).json,
    async reply(method, path, { service = 'api', ...options } = {}) {
      const url = endpoints[service] + path;
      const route = `${service} ${method} ${path.split('?')[0]}`;
      const signal = options.signal ? AbortSignal.any([options.signal, closed]) : closed;
      for (let attempt = 1; ; attempt++) {
        signal.throwIfAborted();
        const [ofService, ofRoute] = await Promise.all([backOffs.read(service), backOffs.read(route)]);
        const backOff = (ofRoute?.until ?? 0) > (ofService?.until ?? 0) ? ofRoute : ofService;
        const wait = (backOff?.until ?? 0) - Date.now();
        if (backOff && wait > PATIENCE_MS) throw askedToWait(new URL(url).host, wait, backOff.status);
        if (wait > 0) await pause(wait, signal);

        const reply = await authorised({ ...options, method, url, signal });
        if (isTransient(reply)) {
          // The official server counts requests for each path, and a 500 is one path's fault too.
          const scope = reply.status === 429 || reply.status === 500 ? route : service;
          await backOffs.write(scope, backOffAfter(reply, backOff));
          // A write that met a 5xx may have been carried out, and must not be done twice.
          if (attempt < ATTEMPTS && (method === 'GET' || reply.status === 429)) continue;
        } else if (backOff) {
          await Promise.all([backOffs.write(service, undefined), backOffs.write(route, undefined)]);
        }
        // No role is needed for a sync, so there a 403 is never the server's.
        const { host, status } = reply;
        if (isBareRefusal(reply) && !(status === 403 && path === '/sync'))
          throw new ServerProblem('server_refused', { host, status }, status);
        if (!isSuccess(reply) || reply.json === undefined) throw problemOf(reply);
        return reply;
      }
    },
  };
  return api;
}
