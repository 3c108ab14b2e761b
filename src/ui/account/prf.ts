// The page's half of unlocking by fingerprint, face or security key. The background has no WebAuthn.
import browser from 'webextension-polyfill';
import type { PrfCredential } from '../../background/account/prf-unlock.ts';
import { Problem } from '../../core/problem.ts';
import { send } from '../shared/send.ts';

/**
 * Chromium gives an extension an RP id of its own. Firefox wants a host that the extension may access, so it
 * gets one that no site can have (RFC 6761).
 */
const RP_ID = import.meta.env.FIREFOX ? 'keyveil.invalid' : undefined;
/** ES256, EdDSA and RS256. The signature is never used, so any will do. */
const ALGORITHMS = [-7, -8, -257];

const bytesOf = (text: string) => Uint8Array.fromBase64(text, { alphabet: 'base64url' });
/** No server checks it: the proof is that the output opens the key. */
const challenge = () => crypto.getRandomValues(new Uint8Array(32));

async function ask(asking: Promise<Credential | null>): Promise<PublicKeyCredential> {
  const credential = await asking.catch((error: Error) => {
    if (error.name === 'NotAllowedError' || error.name === 'AbortError') return null;
    throw new Problem('unlock_prfFailed', { cause: error.name });
  });
  if (!credential) throw new Problem('unlock_prfCancelled');
  return credential as PublicKeyCredential;
}

async function secretOf({ id, transports, salt }: PrfCredential): Promise<string> {
  const publicKey: PublicKeyCredentialRequestOptions = {
    challenge: challenge(),
    rpId: RP_ID,
    allowCredentials: [
      { type: 'public-key', id: bytesOf(id), transports: transports as AuthenticatorTransport[] },
    ],
    userVerification: 'required',
    extensions: { prf: { eval: { first: bytesOf(salt) } } },
  };
  const { prf } = (await ask(navigator.credentials.get({ publicKey }))).getClientExtensionResults();
  if (!prf?.results) throw new Problem('unlock_prfUnsupported');
  return new Uint8Array(prf.results.first as ArrayBuffer).toBase64({
    alphabet: 'base64url',
    omitPadding: true,
  });
}

export async function setUpPrf(password: string): Promise<void> {
  const { salt, email, deviceId } = await send('account.beginPrfSetUp', { password });
  const publicKey: PublicKeyCredentialCreationOptions = {
    challenge: challenge(),
    rp: { id: RP_ID, name: 'Keyveil' },
    user: { id: new TextEncoder().encode(deviceId), name: email, displayName: email },
    pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: 'public-key', alg })),
    authenticatorSelection: { residentKey: 'preferred', userVerification: 'required' },
    extensions: { prf: {} },
  };
  const made = await ask(navigator.credentials.create({ publicKey }));
  const transports = (made.response as AuthenticatorAttestationResponse).getTransports();
  const credential = { id: made.id, transports, salt };
  // Asked as an unlock will ask. What authenticators say of PRF at creation is not to be relied on.
  await send('account.finishPrfSetUp', { credential, secret: await secretOf(credential) });
}

export async function unlockWithPrf(credential: PrfCredential): Promise<void> {
  await send('account.unlockWithPrf', { secret: await secretOf(credential) });
}

/** The system's prompt takes the focus, which closes a toolbar popup and ends its request. */
export async function continueInWindow(task: 'unlock' | 'setUp'): Promise<void> {
  await browser.windows.create({ url: `/unlock.html?${task}`, type: 'popup', width: 420, height: 520 });
  close();
}
