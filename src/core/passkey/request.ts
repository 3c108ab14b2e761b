// What a page asks of `navigator.credentials`, and what it gets back. Bytes travel as base64url.
import * as v from 'valibot';

const bytes = (most: number) =>
  v.pipe(v.string(), v.regex(/^[\w-]+$/), v.maxLength(Math.ceil((most * 4) / 3)));
/** Sites put anything in a name, and it ends up in an item. */
const name = v.pipe(
  v.nullish(v.string(), ''),
  v.transform((text) => text.slice(0, 200).toWellFormed()),
);
const list = <Entry extends v.GenericSchema>(entry: Entry) =>
  v.optional(v.pipe(v.array(entry), v.maxLength(128)), []);

const challenge = bytes(8192);
const rpId = v.optional(v.pipe(v.string(), v.maxLength(253)));
const credentials = list(
  v.object({ id: bytes(1023), transports: list(v.pipe(v.string(), v.maxLength(20))) }),
);

const getRequest = v.object({
  kind: v.literal('get'),
  /** The page only offers it, beside its login form. Nobody has asked for it yet. */
  conditional: v.boolean(),
  publicKey: v.object({ challenge, rpId, allowCredentials: credentials }),
});

const createRequest = v.object({
  kind: v.literal('create'),
  publicKey: v.object({
    challenge,
    rp: v.object({ id: rpId, name }),
    user: v.object({ id: bytes(64), name, displayName: name }),
    pubKeyCredParams: list(v.object({ alg: v.pipe(v.union([v.number(), v.string()]), v.transform(Number)) })),
    excludeCredentials: credentials,
    extensions: v.optional(v.object({ credProps: v.optional(v.boolean()) })),
  }),
});

/** A request that does not fit is left to the browser, which has its own errors for it. */
export const passkeyRequest = v.variant('kind', [getRequest, createRequest]);

export type PasskeyRequest = v.InferOutput<typeof passkeyRequest>;
export type GetOptions = v.InferOutput<typeof getRequest>['publicKey'];
export type CreateOptions = v.InferOutput<typeof createRequest>['publicKey'];

export const isConditional = (request: PasskeyRequest) => request.kind === 'get' && request.conditional;

/** As `PublicKeyCredential.toJSON()` gives it. */
export interface CredentialJson {
  id: string;
  rawId: string;
  type: 'public-key';
  authenticatorAttachment: 'platform';
  clientExtensionResults: object;
  response: { clientDataJSON: string; authenticatorData: string } & (
    | { signature: string; userHandle?: string }
    | { attestationObject: string; publicKey: string; publicKeyAlgorithm: number; transports: string[] }
  );
}

/** 'browser' hands the request to the browser's own authenticators. */
export type PasskeyOutcome = CredentialJson | 'browser' | 'NotAllowedError' | 'InvalidStateError';

/** From the background: the relay answers true if it is there. */
export interface RelayProbe {
  passkeyProbe: true;
}

/** From the background to the document that asked. `call` is the page's own name for its request. */
export interface PasskeyAnswer {
  passkeyCall: string;
  origin: string;
  outcome: PasskeyOutcome;
}
