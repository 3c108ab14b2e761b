// The formats of a WebAuthn client and authenticator (https://www.w3.org/TR/webauthn-3/#sctn-authenticator-data),
// and of a passkey as Bitwarden's clients store it.
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import { encode } from 'cborg';
import { fromBase64Url, toBase64Url } from '../crypto/base64.ts';
import { type Bytes, toUtf8 } from '../crypto/bytes.ts';
import { encryptText } from '../crypto/enc-string.ts';
import { makeEs256Key, type PublicKey } from '../crypto/es256.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import type { JsonObject } from '../item/json.ts';
import type { Passkey } from '../item/passkey.ts';
import type { CreateOptions, CredentialJson, GetOptions } from './request.ts';

/** The page that asks, by the browser's record, and the RP id that it may use. */
export interface RelyingParty {
  origin: string;
  rpId: string;
}

const ES256 = -7;
/** Names Keyveil to a site, as the maker of the passkey. */
const AAGUID = hexToBytes('92ce633d0c34426fbce8c19c619cb844');
const FLAG = { present: 0x01, verified: 0x04, backupEligible: 0x08, backedUp: 0x10, credential: 0x40 };
/** The member has pressed Keyveil's button, in a vault that they unlocked and that the server keeps a copy of. */
const FLAGS = FLAG.present | FLAG.verified | FLAG.backupEligible | FLAG.backedUp;
const LONGEST_USER_HANDLE = 64;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** In the spelling that a page's request has. Null when it is no base64. */
function respell(stored: string): string | null {
  try {
    return toBase64Url(fromBase64Url(stored));
  } catch {
    return null;
  }
}

/** In base64url. Bitwarden stores 16 bytes as a UUID, and others behind `b64.`. Null when it is neither. */
export function credentialIdOf({ credentialId }: Pick<Passkey, 'credentialId'>): string | null {
  if (UUID.test(credentialId)) return toBase64Url(hexToBytes(credentialId.replaceAll('-', '')));
  return (credentialId.startsWith('b64.') && respell(credentialId.slice(4))) || null;
}

/** Undefined when it has none. Anything longer than a handle can be is some other field's ciphertext. */
export function userHandleOf({ userHandle }: Passkey): string | undefined {
  const handle = respell(userHandle);
  return handle && fromBase64Url(handle).length <= LONGEST_USER_HANDLE ? handle : undefined;
}

export function isAmong(passkey: Passkey, credentials: { id: string }[]): boolean {
  const own = credentialIdOf(passkey);
  return credentials.some(({ id }) => id === own);
}

/** A request names the passkeys that it takes, or else takes any that the site can find the account by. */
export function answersRequest(passkey: Passkey, rpId: string, { allowCredentials }: GetOptions): boolean {
  if (passkey.rpId !== rpId || credentialIdOf(passkey) === null) return false;
  return allowCredentials.length > 0 ? isAmong(passkey, allowCredentials) : passkey.discoverable === 'true';
}

/** An empty list stands for ES256 and RS256. */
export function canCreate({ pubKeyCredParams }: CreateOptions): boolean {
  return pubKeyCredParams.length === 0 || pubKeyCredParams.some(({ alg }) => alg === ES256);
}

/** The order of the members is the standard's, on which simple verifiers rely. */
function clientData(type: string, challenge: string, origin: string): Bytes {
  return toUtf8(JSON.stringify({ type, challenge, origin, crossOrigin: false }));
}

function authenticatorData(rpId: string, flags: number, counter: number): Bytes {
  const data = new Uint8Array(37);
  data.set([...sha256(toUtf8(rpId)), flags]);
  new DataView(data.buffer).setUint32(33, counter);
  return data;
}

function credentialOf(
  id: string,
  response: CredentialJson['response'],
  clientExtensionResults = {},
): CredentialJson {
  return {
    id,
    rawId: id,
    type: 'public-key',
    authenticatorAttachment: 'platform',
    clientExtensionResults,
    response,
  };
}

/** The answer to a sign-in. `sign` has the private key. */
export async function makeAssertion(
  { origin, rpId }: RelyingParty,
  { challenge }: GetOptions,
  passkey: Passkey,
  counter: number,
  sign: (signed: Bytes) => Promise<Bytes>,
): Promise<CredentialJson> {
  const client = clientData('webauthn.get', challenge, origin);
  const data = authenticatorData(rpId, FLAGS, counter);
  return credentialOf(credentialIdOf(passkey) ?? '', {
    clientDataJSON: toBase64Url(client),
    authenticatorData: toBase64Url(data),
    signature: toBase64Url(await sign(Uint8Array.of(...data, ...sha256(client)))),
    userHandle: userHandleOf(passkey),
  });
}

/** RFC 9053: an EC2 key for ES256, on P-256. */
function coseKey({ x, y }: PublicKey): Uint8Array {
  return encode(
    new Map<number, unknown>([
      [1, 2],
      [3, ES256],
      [-1, 1],
      [-2, x],
      [-3, y],
    ]),
  );
}

/** A new passkey: `stored` for an item's `fido2Credentials`, under the item's key, and the site's answer. */
export async function makePasskey(
  { origin, rpId }: RelyingParty,
  { challenge, rp, user, extensions }: CreateOptions,
  key: SymmetricKey,
): Promise<{ stored: JsonObject; credential: CredentialJson }> {
  const { encrypted, publicKey } = await makeEs256Key(key);
  const credentialId = crypto.randomUUID();
  const id = hexToBytes(credentialId.replaceAll('-', ''));
  const texts = {
    credentialId,
    keyType: 'public-key',
    keyAlgorithm: 'ECDSA',
    keyCurve: 'P-256',
    rpId,
    rpName: rp.name,
    userHandle: user.id,
    userName: user.name,
    userDisplayName: user.displayName,
    counter: '0',
    discoverable: 'true',
  };
  const fields = Object.entries(texts).map(([name, text]) => [name, text ? encryptText(text, key) : null]);
  const attested = concatBytes(AAGUID, Uint8Array.of(0, id.length), id, coseKey(publicKey));
  const authData = concatBytes(authenticatorData(rpId, FLAGS | FLAG.credential, 0), attested);
  const response = {
    clientDataJSON: toBase64Url(clientData('webauthn.create', challenge, origin)),
    authenticatorData: toBase64Url(authData),
    attestationObject: toBase64Url(encode({ fmt: 'none', attStmt: {}, authData })),
    publicKey: toBase64Url(publicKey.spki),
    publicKeyAlgorithm: ES256,
    // Another client of the vault may hold it on a phone.
    transports: ['hybrid', 'internal'],
  };
  return {
    stored: { ...Object.fromEntries(fields), keyValue: encrypted, creationDate: new Date().toISOString() },
    credential: credentialOf(
      toBase64Url(id),
      response,
      extensions?.credProps ? { credProps: { rk: true } } : {},
    ),
  };
}
