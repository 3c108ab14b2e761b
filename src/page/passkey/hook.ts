// Runs in the page's own world, since that is where `navigator.credentials` is called. Nothing here is trusted.
import type { PasskeyOutcome } from '../../core/passkey/request.ts';
import { bytesAsText, credentialOf } from './credential.ts';
import { OUTCOME_OF, TO_RELAY } from './events.ts';

type Kind = 'create' | 'get';
interface Options {
  publicKey?: { timeout?: number };
  mediation?: string;
  signal?: AbortSignal;
}
type Ask = (options?: Options) => Promise<Credential | null>;

const HOOKED = Symbol.for('keyveil');
/** A site's own limit may leave no time to unlock. */
const SHORTEST_WAIT_MS = 300_000;
const FOCUS_WAIT_MS = 1000;

/** False when no relay took it. */
function toRelay(message: object): boolean {
  const detail = JSON.stringify(message, bytesAsText);
  return !dispatchEvent(new CustomEvent(TO_RELAY, { detail, cancelable: true }));
}

function askKeyveil(request: object, signal: AbortSignal): Promise<PasskeyOutcome> {
  const call = crypto.randomUUID();
  return new Promise((resolve) => {
    addEventListener(
      OUTCOME_OF + call,
      (event) => resolve(JSON.parse((event as CustomEvent<string>).detail)),
      { once: true },
    );
    signal.addEventListener('abort', () => {
      toRelay({ call });
      resolve('NotAllowedError');
    });
    if (!toRelay({ call, request })) resolve('browser');
  });
}

/** Browsers refuse a page without the focus, which is on its way back from Keyveil's window. */
function regainFocus(): Promise<unknown> {
  return new Promise((resolve) => {
    addEventListener('focus', resolve, { once: true });
    setTimeout(resolve, document.hasFocus() ? 0 : FOCUS_WAIT_MS);
  });
}

async function askMember(kind: Kind, options: Options, askBrowser: Ask) {
  const { publicKey, signal = new AbortController().signal } = options;
  const timeout = AbortSignal.timeout(Math.max(Number(publicKey?.timeout) || 0, SHORTEST_WAIT_MS));
  const outcome = await askKeyveil(
    { kind, conditional: false, publicKey },
    AbortSignal.any([signal, timeout]),
  );
  signal.throwIfAborted();
  if (outcome === 'browser') return regainFocus().then(() => askBrowser(options));
  if (typeof outcome === 'string')
    throw new DOMException('The passkey request was declined or timed out.', outcome);
  return credentialOf(outcome);
}

/** The page offers a sign-in to whoever has a passkey. The first to answer ends the other's wait. */
function offerToBoth(options: Options, askBrowser: Ask) {
  const answered = new AbortController();
  const signal = AbortSignal.any([answered.signal, options.signal ?? answered.signal]);
  const browsers = askBrowser({ ...options, signal });
  const keyveils = askKeyveil({ kind: 'get', conditional: true, publicKey: options.publicKey }, signal).then(
    (outcome) => (typeof outcome === 'string' ? browsers : credentialOf(outcome)),
  );
  return Promise.race([browsers, keyveils]).finally(() => answered.abort());
}

export function startHook(): void {
  // A page without https has no WebAuthn.
  if (!globalThis.PublicKeyCredential || HOOKED in navigator.credentials) return;
  const container = Object.assign(navigator.credentials, { [HOOKED]: true }) as unknown as Record<Kind, Ask>;
  for (const kind of ['create', 'get'] as const) {
    const askBrowser = container[kind].bind(container);
    container[kind] = (options) => {
      if (!options?.publicKey || options.signal?.aborted) return askBrowser(options);
      if (options.mediation !== 'conditional') return askMember(kind, options, askBrowser);
      // A conditional `create` makes a passkey without asking, which Keyveil never does.
      return kind === 'get' ? offerToBoth(options, askBrowser) : askBrowser(options);
    };
  }
  // Sites hide their passkey button on a computer that has no authenticator of its own.
  PublicKeyCredential.isUserVerifyingPlatformAuthenticatorAvailable = async () => true;
  const capabilities = PublicKeyCredential.getClientCapabilities.bind(PublicKeyCredential);
  PublicKeyCredential.getClientCapabilities = async () => ({
    ...(await capabilities()),
    passkeyPlatformAuthenticator: true,
    userVerifyingPlatformAuthenticator: true,
  });
}
