import { Problem } from '../../core/problem.ts';
import type { ByteString } from '../../core/swap/byte-string.ts';
import type { OutgoingRequest } from '../../core/swap/swap.ts';
import type { Header, ServerReply } from './devtools.ts';

const CHUNK = 8192;
/** A reply is searched whole before the page gets any of it, which rules out a stream and a large download. */
const LARGEST_REPLY = 16 * 2 ** 20;
const STREAM = /^(text\/event-stream|multipart\/x-mixed-replace)/i;

function toBytes(all: Uint8Array): ByteString {
  const chunks = Array.from({ length: Math.ceil(all.length / CHUNK) }, (_, at) =>
    all.subarray(at * CHUNK, (at + 1) * CHUNK),
  );
  return chunks.map((chunk) => String.fromCharCode(...chunk)).join('');
}

async function bodyOf({ body, headers }: Response): Promise<ByteString> {
  const reader = body?.getReader();
  let bytes = '';
  while (!STREAM.test(headers.get('content-type') ?? '') && bytes.length <= LARGEST_REPLY) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) return bytes;
    bytes += toBytes(chunk);
  }
  await reader?.cancel();
  throw new Problem('fill_sealedNotRelayed');
}

/**
 * Sends a request from the worker in the page's stead. It is for a secret in a header: the browser
 * shows a tab's headers, as they went out, to DevTools and to other extensions.
 */
export async function relay(
  request: OutgoingRequest,
  method: string,
  tabId: number,
  signal: AbortSignal,
): Promise<ServerReply> {
  // `fetch` hides where a redirect leads, and must not follow one: each hop is checked.
  const heard = Promise.withResolvers<Omit<ServerReply, 'body'>>();
  const hear = (details: chrome.webRequest.OnHeadersReceivedDetails): undefined => {
    if (details.initiator !== location.origin || details.url !== request.url) return;
    const headers = (details.responseHeaders ?? []).map(({ name, value = '' }): Header => ({ name, value }));
    heard.resolve({ status: details.statusCode, phrase: '', headers });
  };
  chrome.webRequest.onHeadersReceived.addListener(hear, { urls: ['*://*/*'], tabId: -1 }, [
    'responseHeaders',
  ]);
  try {
    // The worker has the ordinary profile's cookies, which a private window must not use.
    const { incognito } = await chrome.tabs.get(tabId);
    const answer = await fetch(request.url, {
      method,
      headers: request.headers,
      body: request.body ? Uint8Array.from(request.body, (byte) => byte.charCodeAt(0)) : null,
      credentials: incognito ? 'omit' : 'include',
      cache: 'no-store',
      redirect: 'manual',
      signal,
    });
    if (answer.type === 'opaqueredirect') return { ...(await heard.promise), body: async () => '' };
    const headers = [...answer.headers].map(([name, value]) => ({ name, value }));
    return {
      status: answer.status,
      phrase: '',
      headers,
      body: () => bodyOf(answer),
    };
  } finally {
    chrome.webRequest.onHeadersReceived.removeListener(hear);
  }
}
