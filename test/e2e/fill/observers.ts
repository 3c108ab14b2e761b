import type { Page } from 'puppeteer-core';

/** Records every value that the page's scripts can reach, in `self.seen`. */
const WATCH_INPUTS = `
  self.seen = [];
  const note = () => seen.push(...[...document.querySelectorAll('input')].map((input) => input.value));
  for (const type of ['input', 'change', 'submit', 'pagehide']) addEventListener(type, () => (note(), console.debug('seen', seen.join())), true);`;

const WRAP_REQUESTS = `
  const tell = (body) => console.debug('seen', body instanceof FormData ? [...body].join() : body);
  const [plainFetch, plainSend] = [fetch, XMLHttpRequest.prototype.send];
  self.fetch = (url, options) => (tell(options?.body), tell(JSON.stringify(options?.headers)), plainFetch(url, options));
  XMLHttpRequest.prototype.send = function (body) { tell(body); plainSend.call(this, body); };`;

/** A second extension that reads inputs from a content script, and requests from its worker. */
export const SPY_EXTENSION = {
  'manifest.json': JSON.stringify({
    manifest_version: 3,
    name: 'Observer',
    version: '1',
    permissions: ['webRequest'],
    host_permissions: ['<all_urls>'],
    background: { service_worker: 'worker.js' },
    content_scripts: [
      { matches: ['<all_urls>'], js: ['content.js'], all_frames: true, run_at: 'document_start' },
    ],
  }),
  'content.js': `{ ${WATCH_INPUTS.replaceAll("'seen'", "'extension'")} }`,
  'worker.js': `
    self.seen = [];
    const all = { urls: ['<all_urls>'] };
    chrome.webRequest.onBeforeRequest.addListener(({ requestBody: body }) => {
      seen.push(JSON.stringify(body?.formData), ...(body?.raw ?? []).map(({ bytes }) => new TextDecoder().decode(bytes)));
    }, all, ['requestBody']);
    chrome.webRequest.onSendHeaders.addListener(({ requestHeaders }) => {
      seen.push(JSON.stringify(requestHeaders));
    }, all, ['requestHeaders', 'extraHeaders']);`,
};

/** Watches a page as a curious member would. Call before the page loads. `collect` gives what each observer saw. */
export async function observe(page: Page) {
  const seen = { page: '', extension: '', network: '', heap: '' };
  await page.evaluateOnNewDocument(`{ ${WATCH_INPUTS} ${WRAP_REQUESTS} }`);
  page.on('console', (message) => {
    seen[message.text().startsWith('extension') ? 'extension' : 'page'] += message.text();
  });
  const devtools = await page.createCDPSession();
  const requests: string[] = [];
  devtools.on('*', (type, event) => {
    if (String(type).startsWith('Network.')) seen.network += JSON.stringify(event);
  });
  devtools.on('Network.requestWillBeSent', ({ requestId }) => requests.push(requestId));
  devtools.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => (seen.heap += chunk));
  await devtools.send('Network.enable');
  return {
    async collect() {
      for (const requestId of requests) {
        for (const method of ['Network.getRequestPostData', 'Network.getResponseBody'] as const) {
          seen.network += JSON.stringify(await devtools.send(method, { requestId }).catch(() => ''));
        }
      }
      await devtools.send('HeapProfiler.takeHeapSnapshot');
      return seen;
    },
  };
}
