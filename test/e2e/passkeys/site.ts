// What a site's script does with WebAuthn, and the window in which the member answers.
import { openedPage } from '../../harness/opened-page.ts';
import { screenOf } from '../../harness/screen.ts';

/** Starts a request, and reads its answer member by member, as the libraries of sites do. */
function startRequest(kind, json, mediation) {
  const text = (buffer) =>
    buffer instanceof ArrayBuffer
      ? new Uint8Array(buffer).toBase64({ alphabet: 'base64url', omitPadding: true })
      : undefined;
  function read(credential) {
    const { id, rawId, type, response } = credential;
    const expected = kind === 'get' ? AuthenticatorAssertionResponse : AuthenticatorAttestationResponse;
    if (!(credential instanceof PublicKeyCredential && response instanceof expected))
      return 'of the wrong class';
    const names = ['clientDataJSON', 'authenticatorData', 'signature', 'userHandle', 'attestationObject'];
    const members = Object.fromEntries(names.map((name) => [name, text(response[name])]));
    const clientExtensionResults = credential.getClientExtensionResults();
    return {
      id,
      rawId: text(rawId),
      type,
      response: { ...members, transports: response.getTransports?.() },
      clientExtensionResults,
    };
  }
  const publicKey =
    PublicKeyCredential[kind === 'get' ? 'parseRequestOptionsFromJSON' : 'parseCreationOptionsFromJSON'](
      json,
    );
  window.asking = new AbortController();
  window.outcome = navigator.credentials[kind]({ publicKey, mediation, signal: window.asking.signal }).then(
    read,
    ({ name }) => name,
  );
}

export const ask = (page, kind, options, mediation = 'optional') =>
  page.evaluate(startRequest, kind, options, mediation);

/** The credential, or the name of the error. */
export const outcomeOf = (page) => page.evaluate('outcome');

export const isHooked = (page) => page.evaluate('Symbol.for("keyveil") in navigator.credentials');

export async function consentWindow(keyveil, byTree = false) {
  return screenOf(await openedPage(keyveil, 'passkey.html'), byTree);
}
