import * as v from 'valibot';
import { passkeyRequest } from '../../core/passkey/request.ts';
import { message } from '../broker/message.ts';
import type { RequestView } from './choices.ts';

const consent = ['passkey'] as const;
const short = v.pipe(v.string(), v.maxLength(100));
// An id becomes part of a request's path.
const id = v.pipe(v.string(), v.regex(/^[\w-]{1,100}$/));
const tab = v.object({ tabId: v.number() });

const destination = v.variant('kind', [
  v.object({ kind: v.literal('existing'), id }),
  v.object({
    kind: v.literal('new'),
    name: v.pipe(v.string(), v.maxLength(1000)),
    organizationId: v.nullable(id),
    collectionIds: v.pipe(v.array(id), v.maxLength(1000)),
  }),
]);

/** The login that a new passkey goes into. */
export type Destination = v.InferOutput<typeof destination>;

export const passkeyMessages = {
  /** False leaves it to the browser. After true, the outcome comes to the document as a `PasskeyAnswer`. */
  'passkey.ask': message<boolean>()(['page'], v.object({ call: short, request: passkeyRequest })),
  'passkey.abort': message()(['page'], v.object({ call: short })),

  /** Null once the request has ended. */
  'passkey.view': message<RequestView | null>()(consent, v.object({ requestId: short })),
  'passkey.signIn': message()(
    consent,
    v.object({ requestId: short, id, credentialId: v.pipe(v.string(), v.maxLength(2000)) }),
  ),
  'passkey.create': message()(consent, v.object({ requestId: short, destination })),
  'passkey.decline': message()(
    consent,
    v.object({ requestId: short, outcome: v.picklist(['browser', 'NotAllowedError', 'InvalidStateError']) }),
  ),

  /** `offered`: the page would take a passkey of the vault. `absent`: Keyveil does not hear this site's requests. */
  'passkey.inTab': message<'offered' | 'absent' | 'invited' | null>()(['popup'], tab),
  /** Opens the window for a passkey that is `offered`. */
  'passkey.takeOffer': message()(['popup'], tab),
  /** Has Keyveil hear the requests of a site from which it is `absent`, until the vault locks. */
  'passkey.invite': message()(['popup'], tab),
};
