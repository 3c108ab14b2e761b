import type { Item } from '../../access/organization.ts';
import { isFillable } from '../../address/match.ts';
import { flawsOf } from '../../address/saved.ts';
import type { Keyring } from '../../binding/keyring.ts';
import type { SymmetricKey } from '../../crypto/keys.ts';
import { Content } from '../../item/content.ts';
import { collectionIdsOf } from '../../item/placement.ts';
import type { Cipher } from '../../server/sync-schema.ts';
import { slicer } from '../../slices.ts';
import { entryFrom } from '../../vault/index-entry.ts';
import { digestText, storedForm } from '../../vault/stored-item.ts';
import { type BoundOutline, outlineBound } from './binding.ts';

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
function outlineOf(
  cipher: Cipher,
  { content, entry }: ReturnType<typeof openEntry>,
  defaultMatch?: number,
): Item {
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

export function outlineItem(cipher: Cipher, key: SymmetricKey, defaultMatch: number | undefined): Item {
  return outlineOf(cipher, openEntry(cipher, key), defaultMatch);
}

/** What earlier snapshots found in each bound login, since opening thousands of files takes seconds. */
export type BoundOutlines = Map<string, BoundOutline & { version: string }>;

interface Outlining {
  key: SymmetricKey;
  keyring: Keyring;
  known: BoundOutlines;
  defaultMatch: number | undefined;
}

export async function outlineItems(
  ciphers: Cipher[],
  { key, keyring, known, defaultMatch }: Outlining,
): Promise<Item[]> {
  const circumstances = [
    keyring.record.keys[0]?.id,
    keyring.record.fault,
    keyring.standing,
    keyring.ids.length,
    defaultMatch,
  ].join();

  async function opened(cipher: Cipher): Promise<BoundOutline> {
    const version = `${digestText(storedForm(cipher))} ${circumstances}`;
    if (known.get(cipher.id)?.version !== version)
      known.set(cipher.id, {
        ...(await outlineBound(cipher, key, keyring, (plain) => outlineItem(plain, key, defaultMatch))),
        version,
      });
    const { addresses, secrets, binding } = known.get(cipher.id)!;
    return { addresses, secrets, binding };
  }

  const items: Item[] = [];
  const pause = slicer();
  for (const cipher of ciphers) {
    const stored = openEntry(cipher, key);
    const item = outlineOf(cipher, stored, defaultMatch);
    items.push(stored.entry.bound ? { ...item, ...(await opened(cipher)) } : item);
    await pause();
  }
  return items;
}
