// The steps of a change that write to items. Neither can widen who gets a secret, or where it is filled.
import type { Organization } from '../../core/access/organization.ts';
import { tightened } from '../../core/address/saved.ts';
import type { StepOf } from '../../core/audit/plan/change.ts';
import { currentKey } from '../../core/binding/keyring.ts';
import { decryptKey } from '../../core/crypto/enc-string.ts';
import { Content } from '../../core/item/content.ts';
import { requireSession } from '../account/session.ts';
import { changeLogin } from '../binding/logins.ts';
import { applyChanges } from '../edit/changes.ts';
import { uriRows } from '../edit/editor.ts';
import { itemPath } from '../edit/write.ts';

export async function takeOut(
  { items }: Organization,
  { collectionId, itemIds }: StepOf<'takeOut'>,
): Promise<void> {
  const { api } = await requireSession();
  const wanted = new Set(itemIds);
  for (const item of items.filter(
    ({ id, collectionIds }) => wanted.has(id) && collectionIds.includes(collectionId),
  )) {
    const collectionIds = item.collectionIds.filter((id) => id !== collectionId);
    await api.request('PUT', itemPath(item.id, '/collections-admin'), { body: { collectionIds } });
  }
}

export function tighten(
  { id: organizationId }: Organization,
  { itemId, uri, https }: StepOf<'tighten'>,
): Promise<void> {
  return changeLogin({ organizationId, id: itemId }, async ({ stored, key, login, keyring }) => {
    const plain = login?.plain ?? stored;
    const put = uriRows(new Content(plain, key)).flatMap((row) => {
      const next = row.uri === uri && tightened(row, https);
      return next && (next.uri !== row.uri || next.match !== row.match) ? { ...row, ...next } : [];
    });
    if (put.length === 0) return null;
    const changes = { values: {}, uris: { put, remove: [] }, fields: { put: [], remove: [] } };
    const edited = applyChanges(plain, changes, stored.key ? decryptKey(stored.key as string, key) : key);
    return login ? login.withEdit(edited, await currentKey(keyring)) : edited;
  });
}
