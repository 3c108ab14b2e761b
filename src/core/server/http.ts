import type { TextKey } from '../../locales/keys.ts';
import type { Bytes } from '../crypto/bytes.ts';
import { Problem, type TextParams } from '../problem.ts';
import { slicer } from '../slices.ts';
import { clientHeaders } from './device.ts';
import { jsonReader } from './json-reader.ts';

/** A request that failed. `status` is null when the server gave no whole reply: offline, cut off or behind a proxy. */
export class ServerProblem extends Problem {
  readonly status: number | null;
  /** The server's own words, untranslated and untrusted. */
  readonly serverMessage: string | null;

  constructor(key: TextKey, params: TextParams, status: number | null, serverMessage: string | null = null) {
    super(key, params);
    this.status = status;
    this.serverMessage = serverMessage;
  }
}

const MEGABYTE = 1_000_000;
const MAX_REPLY_BYTES = 300 * MEGABYTE;
const DEFAULT_TIMEOUT_MS = 20_000;
/** A long time-out is for a large reply that keeps coming, not for one that has stopped. */
const STALL_MS = 25_000;
/** A fast connection delivers megabytes in one chunk. */
const PARSED_AT_ONCE = 128_000;

export interface HttpRequest {
  method: string;
  url: string;
  /** Sent as a form when it is `URLSearchParams`, otherwise as JSON. */
  body?: unknown;
  token?: string;
  /** For the whole exchange, the reply's body included. */
  timeoutMs?: number;
  maxBytes?: number;
  signal?: AbortSignal;
}

export interface HttpReply {
  host: string;
  status: number;
  retryAfter: string | null;
  /** The server's clock, by its `Date` header. */
  date: string | null;
  /** The `WWW-Authenticate` header. */
  challenge: string | null;
  /** With keys in camelCase. Null for an empty body, and undefined for one that is not JSON. */
  json: unknown;
}

/** Both servers mix PascalCase and camelCase. In place, because a sync reply is large and seldom needs it. */
function lowerFirstLetters(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (Array.isArray(value)) return value.forEach(lowerFirstLetters);
  const fields = value as Record<string, unknown>;
  for (const key in fields) {
    lowerFirstLetters(fields[key]);
    const first = key.charCodeAt(0);
    if (first < 65 || first > 90 || !key) continue;
    const lowered = key.charAt(0).toLowerCase() + key.slice(1);
    if (!Object.hasOwn(fields, lowered)) fields[lowered] = fields[key];
    delete fields[key];
  }
}

function parseJson(text: string): unknown {
  const json: unknown = JSON.parse(text);
  lowerFirstLetters(json);
  return json;
}

type OnChunk = (chunk: Bytes) => unknown;

async function readBody(response: Response, host: string, maxBytes: number, onChunk: OnChunk): Promise<void> {
  const tooLarge = () =>
    new ServerProblem(
      'server_tooLarge',
      { host, megabytes: Math.ceil(maxBytes / MEGABYTE) },
      response.status,
    );
  if (Number(response.headers.get('Content-Length')) > maxBytes) throw tooLarge();
  const reader = response.body?.getReader();
  let received = 0;
  for (;;) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) return;
    received += chunk.length;
    if (received > maxBytes) throw tooLarge();
    await onChunk(chunk);
  }
}

function initOf({ method, body, token }: HttpRequest): RequestInit {
  const isJson = body !== undefined && !(body instanceof URLSearchParams);
  return {
    method,
    headers: {
      Accept: 'application/json',
      ...clientHeaders(),
      ...(isJson && { 'Content-Type': 'application/json' }),
      ...(token && { Authorization: `Bearer ${token}` }),
    },
    body: isJson ? JSON.stringify(body) : body,
    // An access proxy in front of the server may need its cookie or a client certificate.
    credentials: 'include',
  };
}

/** One request, whose reply's body goes to `onChunk`. Throws a `ServerProblem`, or the reason of `signal`. */
export async function transfer(
  request: Pick<HttpRequest, 'url' | 'signal' | 'timeoutMs' | 'maxBytes'>,
  init: RequestInit,
  onChunk: OnChunk,
): Promise<Response> {
  const { url, signal, timeoutMs = DEFAULT_TIMEOUT_MS, maxBytes = MAX_REPLY_BYTES } = request;
  const { host } = new URL(url);
  const stop = new AbortController();
  const deadline = setTimeout(() => stop.abort(), timeoutMs);
  let stall: ReturnType<typeof setTimeout> | undefined;
  const awaitChunk = () => {
    clearTimeout(stall);
    stall = setTimeout(() => stop.abort(), STALL_MS);
  };
  let response: Response | undefined;
  try {
    response = await fetch(url, {
      ...init,
      // A redirect would re-send the login hash or a token to wherever it points.
      redirect: 'manual',
      // The browser's cache is on disk, in clear.
      cache: 'no-store',
      referrerPolicy: 'no-referrer',
      signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
    });
    const { status, type } = response;
    if (type === 'opaqueredirect' || (status >= 300 && status < 400)) {
      throw new ServerProblem('server_redirects', { host }, status || 302);
    }
    awaitChunk();
    await readBody(response, host, maxBytes, (chunk) => {
      awaitChunk();
      return onChunk(chunk);
    });
    return response;
  } catch (error) {
    const timedOut = stop.signal.aborted;
    stop.abort();
    if (error instanceof ServerProblem) throw error;
    signal?.throwIfAborted();
    if (timedOut) throw new ServerProblem('server_timedOut', { host }, null);
    throw new ServerProblem(response ? 'server_cutOff' : 'server_unreachable', { host }, null);
  } finally {
    clearTimeout(deadline);
    clearTimeout(stall);
  }
}

/** One request and its whole reply, of any status. Throws as `transfer` does. */
export async function exchange(request: HttpRequest): Promise<HttpReply> {
  const decoder = new TextDecoder();
  const reader = jsonReader(parseJson);
  const pause = slicer();
  const { status, headers } = await transfer(request, initOf(request), async (chunk) => {
    for (let at = 0; at < chunk.length; at += PARSED_AT_ONCE) {
      reader.write(decoder.decode(chunk.subarray(at, at + PARSED_AT_ONCE), { stream: true }));
      await pause();
    }
  });
  reader.write(decoder.decode());
  return {
    host: new URL(request.url).host,
    status,
    retryAfter: headers.get('Retry-After'),
    date: headers.get('Date'),
    challenge: headers.get('WWW-Authenticate'),
    json: reader.end(),
  };
}
