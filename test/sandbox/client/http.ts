import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { text as readText } from 'node:stream/consumers';
import type { Json } from '../wire.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

// An idle connection is dropped well before Vaultwarden drops it, at five seconds.
const plainAgent = new http.Agent({ keepAlive: true, timeout: 2000 });

/** Returns the address, or throws when it is another machine's. */
export function onLoopback(url: string): string {
  if (!LOOPBACK.test(new URL(url).hostname)) throw new Error(`Tests talk to loopback only, not to ${url}`);
  return url;
}

/**
 * Sends JSON, or a form, and returns the parsed reply. A refusal throws an error that carries `status`.
 * Seeding makes thousands of these, and `fetch` costs several times as much for each.
 */
export async function call(url: string, method: string, body?: unknown, token?: string): Promise<Json> {
  const isForm = body instanceof URLSearchParams;
  const sent = isForm ? String(body) : JSON.stringify(body);
  const headers = {
    'Bitwarden-Client-Version': '2026.8.0',
    'Device-Type': '2',
    ...(sent !== undefined && {
      'Content-Type': isForm ? 'application/x-www-form-urlencoded' : 'application/json',
      'Content-Length': Buffer.byteLength(sent),
    }),
    ...(token && { Authorization: `Bearer ${token}` }),
  };
  const request = onLoopback(url).startsWith('https:')
    ? https.request(url, { method, headers })
    : http.request(url, { method, headers, agent: plainAgent });
  const [response] = await once(request.end(sent), 'response');
  const text = await readText(response);
  const status: number = response.statusCode;
  if (status < 300) return text ? JSON.parse(text) : null;
  throw Object.assign(new Error(`${method} ${url} answered ${status}: ${text.slice(0, 200)}`), { status });
}
