import type { CredentialJson } from '../../core/passkey/request.ts';

const BASE64URL = { alphabet: 'base64url', omitPadding: true } as const;

const bufferOf = (text: string) => Uint8Array.fromBase64(text, BASE64URL).buffer;

/** A replacer for `JSON.stringify`. It reads the holder, since a library's Buffer has made itself JSON by now. */
export function bytesAsText(this: Record<string, unknown>, name: string, value: unknown): unknown {
  const given = this[name];
  if (given instanceof ArrayBuffer) return new Uint8Array(given).toBase64(BASE64URL);
  if (!ArrayBuffer.isView(given)) return value;
  return new Uint8Array(given.buffer, given.byteOffset, given.byteLength).toBase64(BASE64URL);
}

/** The browser's classes cannot be constructed. Own properties hide their getters, and `instanceof` holds. */
const posingAs = <Made extends object>({ prototype }: { prototype: Made }, own: object): Made =>
  Object.setPrototypeOf(own, prototype);

function responseOf({ response }: CredentialJson): AuthenticatorResponse {
  const clientDataJSON = bufferOf(response.clientDataJSON);
  const authenticatorData = bufferOf(response.authenticatorData);
  if ('signature' in response) {
    const signature = bufferOf(response.signature);
    const userHandle = response.userHandle ? bufferOf(response.userHandle) : null;
    return posingAs(AuthenticatorAssertionResponse, {
      clientDataJSON,
      authenticatorData,
      signature,
      userHandle,
    });
  }
  return posingAs(AuthenticatorAttestationResponse, {
    clientDataJSON,
    attestationObject: bufferOf(response.attestationObject),
    getAuthenticatorData: () => authenticatorData,
    getPublicKey: () => bufferOf(response.publicKey),
    getPublicKeyAlgorithm: () => response.publicKeyAlgorithm,
    getTransports: () => response.transports,
  });
}

export function credentialOf(json: CredentialJson): PublicKeyCredential {
  const { clientExtensionResults, ...members } = json;
  return posingAs(PublicKeyCredential, {
    ...members,
    rawId: bufferOf(json.id),
    response: responseOf(json),
    getClientExtensionResults: () => clientExtensionResults,
    toJSON: () => json,
  });
}
