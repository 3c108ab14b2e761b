import type { Item } from '../../access/organization.ts';
import { isFillable } from '../../address/match.ts';
import { flawsOf } from '../../address/saved.ts';
import type { SymmetricKey } from '../../crypto/keys.ts';
import { type Content, listOf, objectOf, openContent } from '../../item/content.ts';
import { FieldType, SECRET_PATHS } from '../../item/types.ts';
import type { Cipher } from '../../server/sync-schema.ts';
import { entryFrom } from '../../vault/index-entry.ts';

function dateOf(value: unknown): number | null {
  const time = typeof value === 'string' ? Date.parse(value) : Number.NaN;
  return Number.isNaN(time) ? null : time;
}

/** Looks only at whether a secret is there. */
function secretsOf(content: Content): string[] {
  const { stored, section } = content;
  const own = Object.entries(objectOf(stored[section ?? ''])).flatMap(([name, value]) =>
    value && SECRET_PATHS.has(`${section}.${name}`) ? `${section}.${name}` : [],
  );
  const hidden = listOf(stored.fields).flatMap(({ type, value }, at) =>
    value && type === FieldType.hidden ? `fields.${at}` : [],
  );
  const passkeys =
    listOf(objectOf(stored.login).fido2Credentials).length > 0 ? ['login.fido2Credentials'] : [];
  return [...own, ...hidden, ...passkeys];
}

function openEntry(cipher: Cipher, key: SymmetricKey) {
  try {
    const content = openContent(cipher, key);
    return { content, entry: entryFrom(cipher, content) };
  } catch {
    return { content: null, entry: entryFrom(cipher, null) };
  }
}

/**
 * What the admin page may know of an item: no more than a list in the popup shows, so that neither the
 * restriction nor a re-prompt can be got round here. Each member is named; none is copied from the reply.
 */
export function outlineItem(cipher: Cipher, key: SymmetricKey, defaultMatch: number | undefined): Item {
  const { content, entry } = openEntry(cipher, key);
  return {
    id: cipher.id,
    type: entry.type,
    name: entry.name,
    subtitle: entry.subtitle,
    collectionIds: Array.isArray(cipher.collectionIds) ? [...new Set(cipher.collectionIds.map(String))] : [],
    trashed: Boolean(cipher.deletedDate),
    reprompt: entry.reprompt,
    condition: entry.condition,
    addresses: entry.uris.map((saved) => ({
      uri: saved.uri,
      match: saved.match,
      fillable: isFillable(saved, defaultMatch),
      flaws: flawsOf(saved, defaultMatch),
    })),
    secrets: content ? secretsOf(content) : [],
    created: dateOf(cipher.creationDate),
    passwordChanged: dateOf(objectOf(content?.stored.login).passwordRevisionDate),
  };
}
