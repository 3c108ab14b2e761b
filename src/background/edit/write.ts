import { type JsonObject, objectOf } from '../../core/item/json.ts';
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { requireSession } from '../account/session.ts';
import type { OpenItem } from '../gate/authorise.ts';
import { sync } from '../sync/sync.ts';
import type { Written } from './messages.ts';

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

export async function requestBody(
  properties: JsonObject,
  lastKnownRevisionDate: unknown = null,
): Promise<JsonObject> {
  return { ...properties, lastKnownRevisionDate, encryptedFor: (await requireSession()).userId };
}

export function itemPath(id: string, action = ''): string {
  return `/ciphers/${encodeURIComponent(id)}${action}`;
}

async function request(method: string, path: string, body?: unknown): Promise<unknown> {
  try {
    return await (await requireSession()).api.request(method, path, { body });
  } catch (error) {
    if (!(error instanceof ServerProblem) || ![400, 401, 403, 404, 409].includes(error.status ?? 0))
      throw error;
    // The server refused what this device thought allowed, so what this device knows may be stale.
    await sync().catch(() => {});
    throw /out of date/i.test(error.serverMessage ?? '') ? new Problem('edit_conflict') : error;
  }
}

/** The reply is never read: it can lack `viewPassword` or state it wrongly. Only a sync changes the vault. */
export async function write(method: string, path: string, body?: unknown): Promise<Written> {
  await request(method, path, body);
  return sync().then(
    () => ({ synced: true }),
    () => ({ synced: false }),
  );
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
  const latest = objectOf(await request('GET', itemPath(item.cipher.id, '/details')));
  const lowered = latest.edit === false || (latest.viewPassword === false && item.access.viewPassword);
  if (lowered || latest.revisionDate !== item.cipher.revisionDate) {
    await sync();
    item = await check();
  }
  // A save replaces these too, and changing them elsewhere does not move the revision date.
  const { folderId, favorite, archivedDate } = { ...item.cipher, ...latest } as JsonObject;
  return { ...item, cipher: { ...item.cipher, folderId, favorite, archivedDate } };
}
