// The writes that passkeys need: a new one, and the count of an imported one's uses.
import { decide } from '../../core/access/decide.ts';
import { encryptText } from '../../core/crypto/enc-string.ts';
import type { ItemChanges } from '../../core/item/form.ts';
import { type JsonObject, listOf, objectOf } from '../../core/item/json.ts';
import { ItemType } from '../../core/item/types.ts';
import { makePasskey } from '../../core/passkey/authenticator.ts';
import type { CreateOptions, CredentialJson } from '../../core/passkey/request.ts';
import { Problem } from '../../core/problem.ts';
import { withTimeout } from '../../platform/frames.ts';
import { applyChanges } from '../edit/changes.ts';
import { creationOf, requireDestination } from '../edit/operations.ts';
import { fieldKeyOf, makeItemKey } from '../edit/rekey.ts';
import { requireCurrentKey, requireItemKeys } from '../edit/server-checks.ts';
import { checkAgainstServer, putItem, request, requestBody, writable } from '../edit/write.ts';
import { authorise, type OpenItem } from '../gate/authorise.ts';
import type { PasskeyPlace } from '../gate/passkey-conditions.ts';
import { sync } from '../sync/sync.ts';
import { canTakePasskey } from './choices.ts';
import type { Destination } from './messages.ts';

/** A site may ask for the new passkey at once. The sync of a large vault must not outlast its challenge, though. */
const SYNC_WAIT_MS = 5000;

function withPasskeys(properties: JsonObject, fido2Credentials: JsonObject[]): JsonObject {
  return { ...properties, login: { ...objectOf(properties.login), fido2Credentials } };
}

async function putPasskeys({ cipher }: OpenItem, passkeys: JsonObject[]): Promise<void> {
  const body = await requestBody(withPasskeys(writable(cipher), passkeys), cipher.revisionDate);
  await putItem(cipher.id, 'edit', '', body);
}

async function intoExisting(
  place: PasskeyPlace,
  options: CreateOptions,
  id: string,
): Promise<CredentialJson> {
  const item = await checkAgainstServer(() => authorise(id, 'editSecret'));
  if (!canTakePasskey(item, place.rpId, options)) throw new Problem('passkey_loginTaken');
  const { stored, credential } = await makePasskey(place, options, await fieldKeyOf(item));
  await putPasskeys(item, [stored]);
  return credential;
}

async function intoNew(
  place: PasskeyPlace,
  options: CreateOptions,
  { name, organizationId, collectionIds }: Extract<Destination, { kind: 'new' }>,
): Promise<CredentialJson> {
  await requireDestination(ItemType.login, organizationId, collectionIds);
  const changes: ItemChanges = {
    values: { name, 'login.username': options.user.name },
    uris: { put: [{ at: null, uri: place.origin, match: null }], remove: [] },
    fields: { put: [], remove: [] },
  };
  const { key, owned } = await makeItemKey(organizationId);
  const login = applyChanges({ type: ItemType.login, reprompt: 0, ...owned }, changes, key);
  const { stored, credential } = await makePasskey(place, options, key);
  await Promise.all([requireCurrentKey(), requireItemKeys()]);
  const placing = { organizationId, collectionIds, folderId: null };
  const { path, body } = await creationOf(withPasskeys(login, [stored]), placing);
  await request('POST', path, body);
  return credential;
}

/** Resolves only once the server holds the passkey: a site must never get one that is not kept. */
export async function savePasskey(
  place: PasskeyPlace,
  options: CreateOptions,
  destination: Destination,
): Promise<CredentialJson> {
  try {
    return await (destination.kind === 'new'
      ? intoNew(place, options, destination)
      : intoExisting(place, options, destination.id));
  } catch (error) {
    // If only the reply was lost, the window then offers that login, and no second one is made.
    sync().catch(() => {});
    throw error;
  }
}

export function catchUpAfterSave(): Promise<void> {
  return withTimeout(SYNC_WAIT_MS, sync());
}

function counterOf({ content }: OpenItem, credentialId: string): { at: number; counter: number } {
  const passkeys = content?.passkeys() ?? [];
  const at = passkeys.findIndex((each) => each.credentialId === credentialId);
  if (at < 0) throw new Problem('passkey_notForSite');
  return { at, counter: Number.parseInt(passkeys[at]!.counter) || 0 };
}

/**
 * A passkey that Keyveil or Bitwarden made stays at 0, which tells a site that it does not count. One that
 * does count is raised on the server first: a site that sees a number twice takes the passkey for a stolen copy.
 */
export async function countUse(item: OpenItem, credentialId: string): Promise<number> {
  if (counterOf(item, credentialId).counter <= 0) return 0;
  if (!decide(item.subject, 'edit', item.access).allow) throw new Problem('passkey_cannotCount');
  const latest = await checkAgainstServer(() => authorise(item.cipher.id, 'edit'));
  const { at, counter } = counterOf(latest, credentialId);
  const stored = listOf(objectOf(latest.cipher.login).fido2Credentials);
  const raised = encryptText(String(counter + 1), await fieldKeyOf(latest));
  await putPasskeys(latest, stored.with(at, { ...stored[at], counter: raised }));
  sync().catch(() => {});
  return counter + 1;
}
