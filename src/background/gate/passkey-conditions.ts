// The conditions of signing with a passkey, in the order in which they are checked. The member's consent comes
// between the place and the item: only Keyveil's own window can ask for a signature.
import { rpIdFor } from '../../core/address/rp-id.ts';
import { CryptoFault } from '../../core/crypto/bytes.ts';
import { answersRequest, makeAssertion, type RelyingParty } from '../../core/passkey/authenticator.ts';
import type { CredentialJson, GetOptions } from '../../core/passkey/request.ts';
import { Problem } from '../../core/problem.ts';
import { ancestorsOf, type Frame, type FrameId, listFrames } from '../../platform/frames.ts';
import { recordUse } from '../activity/event-queue.ts';
import { markUsed } from '../activity/last-used.ts';
import { authorise, type OpenItem } from './authorise.ts';
import { signWithPasskey } from './exits.ts';
import { authoriseFill } from './fill-conditions.ts';
import { readPasskeyKey } from './read-field.ts';

/** A document that may use the passkeys of one RP id. */
export interface PasskeyPlace extends RelyingParty, FrameId {
  url: string;
}

// 1. The place.

/**
 * Null unless the document is on view, on https, of one origin with every frame around it, and entitled to the
 * RP id. `origin` is the browser's word on the document, which a sandbox makes 'null'.
 */
export async function passkeyPlace(
  { tabId, frameId, documentId, origin }: FrameId & { origin: string },
  claimedRpId: string | undefined,
): Promise<PasskeyPlace | null> {
  const frame = (await listFrames(tabId)).find((each) => each.frameId === frameId);
  if (!frame || (documentId && frame.documentId && frame.documentId !== documentId)) return null;
  const hasOrigin = ({ url, inherits }: Frame) => !inherits && URL.parse(url)?.origin === origin;
  if (!hasOrigin(frame) || !ancestorsOf(frame).every(hasOrigin)) return null;
  const rpId = rpIdFor(frame.url, claimedRpId);
  return rpId ? { tabId, frameId, documentId, origin, rpId, url: frame.url } : null;
}

/** Throws when the tab has left the document since it asked. */
export async function requireSamePlace(place: PasskeyPlace): Promise<void> {
  if (!(await passkeyPlace(place, place.rpId))) throw new Problem('passkey_requestGone');
}

// 2. The item, as for a fill: recent rights, the offline limit, the grant and the re-prompt.
// 3. The passkey is for this RP id, and one that the request takes.

export interface PasskeyChoice {
  id: string;
  credentialId: string;
}

/** `countUse` gives the number that the signature is to carry. */
export async function signInWithPasskey(
  place: PasskeyPlace,
  options: GetOptions,
  { id, credentialId }: PasskeyChoice,
  countUse: (item: OpenItem, credentialId: string) => Promise<number>,
): Promise<CredentialJson> {
  const { inPrivateWindow } = await authoriseFill(id, place.tabId);
  const item = await authorise(id, 'fill');
  const passkeys = item.content?.passkeys() ?? [];
  const at = passkeys.findIndex((each) => each.credentialId === credentialId);
  const passkey = passkeys[at];
  if (!passkey || !answersRequest(passkey, place.rpId, options)) throw new Problem('passkey_notForSite');
  await requireSamePlace(place);

  const privateKey = readPasskeyKey(item, at);
  const counter = await countUse(item, credentialId);
  const credential = await makeAssertion(place, options, passkey, counter, (signed) =>
    signWithPasskey(privateKey, signed),
  ).catch((error: unknown) => {
    throw error instanceof CryptoFault ? new Problem('passkey_badKey') : error;
  });
  const host = inPrivateWindow ? undefined : new URL(place.origin).host;
  await Promise.all([recordUse(item, 'fill', { host }), markUsed(id)]);
  return credential;
}
