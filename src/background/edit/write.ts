import { decide } from '../../core/access/decide.ts';
import type { ItemAction } from '../../core/access/model.ts';
import { keyIdOf } from '../../core/crypto/keys.ts';
import { type JsonObject, objectOf, textOrNull } from '../../core/item/json.ts';
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { requireSession } from '../account/session.ts';
import type { OpenItem } from '../gate/authorise.ts';
import { sync, syncStatus } from '../sync/sync.ts';
import { ownerKey, requireVault } from '../sync/vault.ts';
import { endForRotation, requireCurrentKey } from './server-checks.ts';

/**
 * What a server says about an item, as against what it takes. The official server would store `data` and
 * ignore the edited fields; attachments stay as they are when a request leaves them out.
 */
const REPLY_ONLY = new Set([
  'attachments',
  'collectionIds',
  'creationDate',
  'data',
  'deletedDate',
  'edit',
  'id',
  'object',
  'organizationUseTotp',
  'partialData',
  'permissions',
  'revisionDate',
  'viewPassword',
]);

/** The properties of a stored item that a request takes. */
export function writable(cipher: JsonObject): JsonObject {
  const properties = Object.fromEntries(Object.entries(cipher).filter(([name]) => !REPLY_ONLY.has(name)));
  if (!cipher.login) return properties;
  // The official server would add this copy of the first address as another address.
  const { uri: _first, ...login } = objectOf(cipher.login);
  return { ...properties, login };
}

/** The official server refuses an item whose `encryptedByKeyId` is not the id of the account's key. */
export async function requestBody(
  properties: JsonObject,
  lastKnownRevisionDate: unknown = null,
): Promise<JsonObject> {
  const key = await ownerKey(textOrNull(properties.organizationId));
  return {
    ...properties,
    lastKnownRevisionDate,
    encryptedFor: (await requireSession()).userId,
    encryptedByKeyId: keyIdOf(key),
  };
}

export function itemPath(id: string, action = ''): string {
  return `/ciphers/${encodeURIComponent(id)}${action}`;
}

/** A write's reply is never read: it can lack `viewPassword` or state it wrongly. Only a sync changes the vault. */
export async function request(method: string, path: string, body?: unknown): Promise<unknown> {
  try {
    return await (await requireSession()).api.request(method, path, { body });
  } catch (error) {
    if (!(error instanceof ServerProblem) || ![400, 401, 403, 404, 409].includes(error.status ?? 0))
      throw error;
    if (/current user key/i.test(error.serverMessage ?? '')) throw endForRotation(await requireSession());
    // The server refused what this device thought allowed, so what this device knows may be stale.
    await sync().catch(() => {});
    throw /out of date/i.test(error.serverMessage ?? '') ? new Problem('edit_conflict') : error;
  }
}

/**
 * A PUT to an item that `action` was allowed on. On PostgreSQL, MySQL and SQLite, Bitwarden judges it by the
 * first of the member's grants and its sync by the best (`CipherRepository.GetByIdAsync`).
 */
export async function putItem(id: string, action: ItemAction, route: string, body?: unknown): Promise<void> {
  await request('PUT', itemPath(id, route), body).catch(async (error: unknown) => {
    const byGrant =
      error instanceof ServerProblem &&
      (error.status === 404 || /permissions/.test(error.serverMessage ?? ''));
    if (!byGrant || (await syncStatus()).problem) throw error;
    const vault = await requireVault();
    const { subject } = vault.overview;
    const access = subject.server === 'bitwarden' && vault.has(id) ? vault.access(id) : null;
    throw access?.organizationId && decide(subject, action, access).allow
      ? new Problem('edit_weakerGrant')
      : error;
  });
}

export async function readLatest(id: string): Promise<JsonObject> {
  return objectOf(await request('GET', itemPath(id, '/details')));
}

export function requireRevision({ cipher }: OpenItem, revision: string | null): void {
  if ((cipher.revisionDate ?? null) !== revision) throw new Problem('edit_conflict');
}

/**
 * Runs the checks, and again after a sync if the server holds a newer item or less access. The servers'
 * own test for a stale save lets through anything within two seconds of the last one.
 */
export async function checkAgainstServer(check: () => Promise<OpenItem>): Promise<OpenItem> {
  let item = await check();
  await requireCurrentKey();
  const latest = await readLatest(item.cipher.id);
  const lowered = latest.edit === false || (latest.viewPassword === false && item.access.viewPassword);
  if (lowered || latest.revisionDate !== item.cipher.revisionDate) {
    await sync();
    item = await check();
  }
  // A save replaces these too, and changing them elsewhere does not move the revision date.
  const { folderId, favorite, archivedDate } = { ...item.cipher, ...latest } as JsonObject;
  return { ...item, cipher: { ...item.cipher, folderId, favorite, archivedDate } };
}
