// A site's side of WebAuthn, by a library that shares no code with Keyveil.
import { generateKeyPairSync, randomBytes, randomUUID } from 'node:crypto';
import {
  generateAuthenticationOptions,
  generateRegistrationOptions,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
} from '@simplewebauthn/server';
import { isoCBOR } from '@simplewebauthn/server/helpers';

/** Each check throws unless the library verifies the answer, user verification and the counter included. */
export function relyingParty(origin: string, rpID = new URL(origin).hostname) {
  const credentials = new Map();
  const userID = new Uint8Array(randomBytes(16));
  const expected = { expectedOrigin: origin, expectedRPID: rpID, expectedChallenge: '' };

  function remembering<Options extends { challenge: string }>(options: Options): Options {
    expected.expectedChallenge = options.challenge;
    return options;
  }

  return {
    userHandle: Buffer.from(userID).toString('base64url'),
    creationOptions: (more = {}) =>
      generateRegistrationOptions({ rpName: 'Shop', rpID, userID, userName: 'ada', ...more }).then(
        remembering,
      ),
    requestOptions: (more = {}) => generateAuthenticationOptions({ rpID, ...more }).then(remembering),

    async register(response) {
      const { verified, registrationInfo } = await verifyRegistrationResponse({ ...expected, response });
      if (!verified) throw new Error('The registration is not verified');
      credentials.set(response.id, registrationInfo.credential);
      return registrationInfo;
    },

    async signIn(response) {
      const credential = credentials.get(response.id);
      const { verified, authenticationInfo } = await verifyAuthenticationResponse({
        ...expected,
        credential,
        response,
      });
      if (!verified) throw new Error('The signature is not verified');
      credential.counter = authenticationInfo.newCounter;
      return authenticationInfo;
    },

    /** A passkey that the site knows already, as another client would have put it in an item. */
    knownPasskey(more: Record<string, string> = {}) {
      const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
      const { x, y } = publicKey.export({ format: 'jwk' });
      const point = [x, y].map((half) => new Uint8Array(Buffer.from(half!, 'base64url')));
      const passkey = {
        credentialId: randomUUID(),
        keyType: 'public-key',
        keyAlgorithm: 'ECDSA',
        keyCurve: 'P-256',
        keyValue: privateKey.export({ format: 'der', type: 'pkcs8' }).toString('base64url'),
        rpId: rpID,
        userHandle: Buffer.from(userID).toString('base64url'),
        userName: 'ada',
        counter: '0',
        discoverable: 'true',
        ...more,
      };
      const id = passkey.credentialId.startsWith('b64.')
        ? passkey.credentialId.slice(4)
        : Buffer.from(passkey.credentialId.replaceAll('-', ''), 'hex').toString('base64url');
      const cose = new Map<number, number | Uint8Array>([
        [1, 2],
        [3, -7],
        [-1, 1],
        [-2, point[0]],
        [-3, point[1]],
      ]);
      credentials.set(id, { id, publicKey: isoCBOR.encode(cose), counter: Number(passkey.counter) });
      return passkey;
    },
  };
}
