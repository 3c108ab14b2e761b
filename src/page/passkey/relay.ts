import { browser } from 'wxt/browser';
import type { PasskeyAnswer, PasskeyOutcome, RelayProbe } from '../../core/passkey/request.ts';
import { OUTCOME_OF, TO_RELAY } from './events.ts';

/** Chromium's view of the page's Permissions-Policy header. */
interface Policed {
  featurePolicy?: { allowsFeature(name: string): boolean };
}

function tellPage(call: string, outcome: PasskeyOutcome): void {
  dispatchEvent(new CustomEvent(OUTCOME_OF + call, { detail: JSON.stringify(outcome) }));
}

async function passOn(detail: string): Promise<void> {
  const input = JSON.parse(detail) as { call: string; request?: { kind: string } };
  const { call, request } = input;
  const forbidden =
    request &&
    (document as Policed).featurePolicy?.allowsFeature(`publickey-credentials-${request.kind}`) === false;
  const type = request ? 'passkey.ask' : 'passkey.abort';
  const answer = !forbidden && (await browser.runtime.sendMessage({ type, input }).catch(() => null));
  if (request && !answer?.value) tellPage(call, 'browser');
}

/** Carries requests to the background, and outcomes back. It decides nothing, and never holds a key. */
export function startRelay(): void {
  addEventListener(TO_RELAY, (event) => {
    // Another copy has taken it, or Keyveil was reloaded and this one is cut off.
    if (event.defaultPrevented || !browser.runtime?.id) return;
    event.preventDefault();
    void passOn((event as CustomEvent<string>).detail);
  });
  browser.runtime.onMessage.addListener((message: Partial<PasskeyAnswer & RelayProbe>, _sender, reply) => {
    const { passkeyProbe, passkeyCall, origin, outcome } = message;
    if (passkeyProbe) reply(true);
    // A frame keeps its id when it navigates, so an answer can reach the wrong document.
    if (passkeyCall && outcome && origin === self.origin) tellPage(passkeyCall, outcome);
  });
}
