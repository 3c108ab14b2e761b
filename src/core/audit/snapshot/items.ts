import type { Item } from '../../access/organization.ts';
import { isFillable } from '../../address/match.ts';
import { flawsOf } from '../../address/saved.ts';
import type { SymmetricKey } from '../../crypto/keys.ts';
import { Content } from '../../item/content.ts';
import { collectionIdsOf } from '../../item/placement.ts';
import type { Cipher } from '../../server/sync-schema.ts';
import { entryFrom } from '../../vault/index-entry.ts';

function dateOf(value: unknown): number | null {
  const time = typeof value === 'string' ? Date.parse(value) : Number.NaN;
  return Number.isNaN(time) ? null : time;
}

function openEntry(cipher: Cipher, key: SymmetricKey) {
  try {
    const content = new Content(cipher, key);
    return { content, entry: entryFrom(cipher, content) };
  } catch {
    return { content: null, entry: entryFrom(cipher, null) };
  }
}

/**
 * What the admin page may know of an item: no more than a list in the popup shows, so that neither the
 * restriction nor a re-prompt can be got round here. Each property is named; none is copied from the reply.
 */
export function outlineItem(cipher: Cipher, key: SymmetricKey, defaultMatch: number | undefined): Item {
  const { content, entry } = openEntry(cipher, key);
  return {
    id: cipher.id,
    type: entry.type,
    name: entry.name,
    subtitle: entry.subtitle,
    collectionIds: collectionIdsOf(cipher),
    trashed: Boolean(cipher.deletedDate),
    reprompt: entry.reprompt,
    condition: entry.condition,
    addresses: entry.uris.map((saved) => ({
      uri: saved.uri,
      match: saved.match,
      fillable: isFillable(saved, defaultMatch),
      flaws: flawsOf(saved, defaultMatch),
    })),
    secrets: content?.secretPaths() ?? [],
    created: dateOf(cipher.creationDate),
    passwordChanged: dateOf(content?.passwordRevisionDate),
  };
}
