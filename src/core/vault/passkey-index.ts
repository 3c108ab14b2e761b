import { PASSKEY_INDEX_PREFIX } from '../item/passkey.ts';
import type { VaultIndex } from './index-format.ts';
import { isListed } from './overview.ts';

const known = new WeakMap<VaultIndex, Map<string, string[]>>();

function gather(index: VaultIndex): Map<string, string[]> {
  const { classes, overview } = index.head;
  const ids = new Map<string, string[]>();
  for (const [row, line] of index.column('sites').entries()) {
    if (!line.includes(PASSKEY_INDEX_PREFIX)) continue;
    const itemClass = classes[index.classOf[row]!]!;
    if (itemClass.state !== 'active' || !isListed(overview.subject, itemClass)) continue;
    for (const key of new Set(line.split(' '))) {
      if (!key.startsWith(PASSKEY_INDEX_PREFIX)) continue;
      const rpId = key.slice(PASSKEY_INDEX_PREFIX.length);
      ids.set(rpId, [...(ids.get(rpId) ?? []), index.column('ids')[row]!]);
    }
  }
  return ids;
}

/** The ids of the active items that hold a passkey, by its RP id. */
export function itemsByRpId(index: VaultIndex): ReadonlyMap<string, string[]> {
  if (!known.has(index)) known.set(index, gather(index));
  return known.get(index)!;
}
