import type { Bytes } from '../crypto/bytes.ts';
import { objectOf, textOrNull } from '../item/json.ts';
import { Problem } from '../problem.ts';
import { type Endpoints, LOOPBACK } from './address.ts';
import type { Api } from './api.ts';
import { ServerProblem, transfer } from './http.ts';

/** Both servers take files of up to 500 MiB, with a little to spare. */
const MAX_BYTES = 560_000_000;
const TIMEOUT_MS = 30 * 60_000;

const isLocal = ({ protocol, hostname }: URL) => protocol === 'http:' && LOOPBACK.test(hostname);

/**
 * An attachment's ciphertext. The server names an address that holds for a few minutes, often on a storage
 * service. That request gets no token, and cookies only on the server's own origin, for an access proxy.
 */
export async function fetchAttachment(
  { api, endpoints, signal }: { api: Api; endpoints: Endpoints; signal: AbortSignal },
  itemId: string,
  attachmentId: string,
): Promise<Bytes> {
  const path = `/ciphers/${encodeURIComponent(itemId)}/attachment/${encodeURIComponent(attachmentId)}`;
  const url = URL.parse(textOrNull(objectOf(await api.request('GET', path)).url) ?? '');
  const server = new URL(endpoints.vault);
  if (!url) throw new Problem('server_malformed', { host: server.host });
  if (url.protocol !== 'https:' && !(isLocal(url) && isLocal(server)))
    throw new Problem('popup_attachmentAddress');

  const chunks: Bytes[] = [];
  const { ok, status } = await transfer(
    { url: url.href, signal, timeoutMs: TIMEOUT_MS, maxBytes: MAX_BYTES },
    { credentials: url.origin === server.origin ? 'include' : 'omit' },
    (chunk) => chunks.push(chunk),
  );
  if (!ok) throw new ServerProblem('server_refused', { host: url.host, status }, status);
  const file = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    file.set(chunk, filled);
    filled += chunk.length;
  }
  return file;
}
