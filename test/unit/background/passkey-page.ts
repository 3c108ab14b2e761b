// A page that asks for passkeys, for the background in Node.
import { SENDERS } from '../../harness/node-background.ts';

export const SHOP = 'https://login.shop.example';

/** `frames` are the addresses from the top down. The last one asks, with `origin` as the browser's word on it. */
export async function passkeyPage(keyveil, frames = [`${SHOP}/in`], origin = new URL(frames.at(-1)).origin) {
  const tabId = await keyveil.openTab(frames[0]);
  const records = frames.map((url, frameId) => ({
    url,
    frameId,
    parentFrameId: frameId - 1,
    documentId: `${tabId}.${frameId}`,
  }));
  keyveil.browser.frames.set(tabId, records);
  const { url, frameId, documentId } = records.at(-1);
  const page = keyveil.from({ ...SENDERS.page, tab: { id: tabId }, url, origin, frameId, documentId });
  const consent = keyveil.from('passkey');
  let call;

  const windows = () => [...keyveil.browser.tabs.values()].filter((tab) => tab.url.includes('passkey.html'));
  const requestId = () => new URL(windows().at(-1).url).searchParams.get('request');
  const press = async (type, input) => {
    const answer = await consent.sendRaw(type, { requestId: requestId(), ...input });
    return answer.ok ? 'allowed' : answer.problem.key;
  };
  const view = () => consent.send('passkey.view', { requestId: requestId() });

  return {
    tabId,
    records,
    windows,
    requestId,
    view,
    press,
    /** Whether Keyveil takes the request. */
    ask: (kind, publicKey, conditional = false) =>
      page.send('passkey.ask', {
        call: (call = crypto.randomUUID()),
        request: { kind, publicKey, conditional },
      }),
    abort: () => page.send('passkey.abort', { call }),
    /** With the first passkey on offer. Resolves to the key of the refusal, or 'allowed'. */
    async signIn() {
      const [{ item, credentialId }] = (await view()).choices.passkeys;
      return press('passkey.signIn', { id: item.id, credentialId });
    },
    /** What the page was told of its last request. */
    outcome: () => keyveil.browser.toFrames.find(({ passkeyCall }) => passkeyCall === call)?.outcome,
  };
}
