import { PASSWORD } from '../../core/page-protocol.ts';
import { Problem } from '../../core/problem.ts';
import { makeDecoy } from '../../core/swap/decoy.ts';
import { block, commandFor } from '../sealed/devtools.ts';
import {
  beginInterception,
  endInterception,
  type InterceptionRules,
  onRequestPaused,
} from '../sealed/interception.ts';

/** A reserved name that is nobody's. The request is answered while it is paused, and never leaves. */
const NOWHERE = 'https://selfcheck.invalid/login';
const ANY_LENGTH = { minLength: -1, maxLength: -1, pattern: '' };

/** What a page's script can see of a login: the input, and the reply. */
const signIn = (decoy: string) => `(async () => {
  const input = Object.assign(document.createElement('input'), { type: 'password', value: ${JSON.stringify(decoy)} });
  document.documentElement.append(input);
  const body = new URLSearchParams({ password: input.value });
  return input.value + ' ' + (await (await fetch('${NOWHERE}', { method: 'POST', body })).text());
})()`;

/** Stands in for the network: it takes the body that sealed fill would send, and echoes it. */
function echoServer(tabId: number, onBody: (body: string) => void): InterceptionRules['wire'] {
  let body = '';
  return (paused, command) => async (method, params) => {
    if (method === 'Fetch.getResponseBody') return { body, base64Encoded: true };
    if (method !== 'Fetch.continueRequest') return command(method, params);
    if (typeof params?.postData !== 'string') return block(paused, command);
    body = params.postData;
    onBody(atob(body));
    const responseHeaders = [{ name: 'Access-Control-Allow-Origin', value: '*' }];
    return onRequestPaused({ tabId }, tabId, { ...paused, responseStatusCode: 200, responseHeaders });
  };
}

async function runProbe(tabId: number): Promise<boolean> {
  const [secret, decoy] = [crypto.randomUUID(), makeDecoy(ANY_LENGTH)];
  const command = commandFor({ tabId });
  const evaluate = async (expression: string) => {
    const reply = await command('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true });
    return String((reply as { result: { value?: unknown } }).result.value);
  };
  let sent = '';
  const seen = Promise.withResolvers<string>();
  await beginInterception(tabId, {
    frameIds: [],
    pageUrl: NOWHERE,
    topUrl: NOWHERE,
    secrets: [{ slot: PASSWORD, decoy, names: [] }],
    username: '',
    allows: (url) => url === NOWHERE,
    isHeld: async () => (await evaluate('document.querySelector("input").value')) === decoy,
    wasSubmitted: async () => false,
    release: async () => ({ [PASSWORD]: secret }),
    onSubmitted() {},
    onSent() {},
    onRefused: () => seen.resolve(''),
    onEnded: () => seen.resolve(readOutcome(tabId).catch(() => '')),
    wire: echoServer(tabId, (body) => (sent = body)),
  }).catch(() => {
    throw new Problem('fill_trialNoDebugger');
  });
  await evaluate(`void (self.outcome = ${signIn(decoy)})`);
  return (await seen.promise) === `${decoy} password=${decoy}` && sent === `password=${secret}`;
}

/** The debugger is still on the tab, as it is after any reply with an echo. */
async function readOutcome(tabId: number): Promise<string> {
  const params = { expression: 'self.outcome', awaitPromise: true, returnByValue: true };
  const reply = await commandFor({ tabId })('Runtime.evaluate', params);
  return String((reply as { result: { value?: unknown } }).result.value);
}

async function loaded(tabId: number): Promise<void> {
  while ((await chrome.tabs.get(tabId)).status !== 'complete')
    await new Promise((resolve) => setTimeout(resolve, 20));
}

/**
 * Runs a real sealed login with a throwaway secret in a blank tab. `closed`: the swap put the
 * secret in the request, and the page saw only the decoy, also in the echo. `open` in a build without sealed fill.
 * Throws when the probe cannot run.
 */
export async function probeSealedFill(): Promise<'closed' | 'open'> {
  if (import.meta.env.MODE !== 'managed') return 'open';
  const { id: tabId = -1 } = await chrome.tabs.create({ url: 'about:blank', active: false });
  try {
    await loaded(tabId);
    return (await runProbe(tabId)) ? 'closed' : 'open';
  } finally {
    // The tab goes first, so that no paused request is set free.
    await chrome.tabs.remove(tabId);
    await endInterception(tabId);
  }
}
