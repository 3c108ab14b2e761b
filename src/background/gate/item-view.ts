import { decide } from '../../core/access/decide.ts';
import type { Decision } from '../../core/access/decision.ts';
import {
  type BoundFault,
  type HeldGrant,
  ITEM_ACTIONS,
  type ItemAccess,
  type ItemAction,
  type Subject,
} from '../../core/access/model.ts';
import type { SavedUri } from '../../core/address/saved.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { Content, type ItemExtras } from '../../core/item/content.ts';
import { textOrNull } from '../../core/item/json.ts';
import { placementOf } from '../../core/item/placement.ts';
import { isMaskedPath, isSecretPath } from '../../core/item/secret-fields.ts';
import { FieldType, typePathsOf } from '../../core/item/types.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import { entryFrom } from '../../core/vault/index-entry.ts';
import { summaryOf } from '../../core/vault/read-index.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import type { OpenItem } from './authorise.ts';
import { cardHint } from './read-field.ts';

export interface FieldView {
  /** What `item.reveal` and `item.copy` take: `login.password`, `fields.2`. */
  path: string;
  /** A custom field's name; null for a field of the type, which its path names. */
  name: string | null;
  kind: keyof typeof FieldType;
  secret: boolean;
  /** Not a secret, but shown only on request, which is logged. */
  masked?: true;
  /** Null for every secret or masked field, whoever asks. */
  value: string | null;
  /** The last four digits of a card number. */
  hint?: string;
  /** The path that a linked field points at. */
  linkedTo?: string;
  /** The field's ciphertext failed its check. */
  damaged?: true;
  nameDamaged?: true;
}

/** An item without its secrets. */
export interface ItemView extends ItemSummary, ItemExtras {
  /** The type's fields that have a value, then every custom field. */
  fields: FieldView[];
  notes: string;
  uris: SavedUri[];
  /** How many other addresses it has, which are damaged and match nothing. */
  damagedUris: number;
  creationDate: string | null;
  revisionDate: string | null;
  passwordRevisionDate: string | null;
  /** Set for a bound login. `differsOutside`: the stored item holds a secret, or other addresses than its file. */
  binding?: { fault: BoundFault | null; differsOutside: boolean };
  grants: HeldGrant[];
  decisions: Record<ItemAction, Decision>;
}

function attempt(read: () => string): string | null {
  try {
    return read();
  } catch {
    return null;
  }
}

function fieldView(content: Content, path: string, name: string | null, kind: FieldView['kind']): FieldView {
  const found = content.field(path);
  const field: FieldView = { path, name, kind, secret: found?.secret ?? false, value: null };
  if (found && found.target !== path) field.linkedTo = found.target;
  if (path === 'card.number') field.hint = attempt(() => cardHint(content)) ?? '';
  if (field.secret) return field;
  if (content.isDamaged(path)) return { ...field, value: '', damaged: true };
  return isMaskedPath(path) ? { ...field, masked: true } : { ...field, value: content.readPlain(path) };
}

const KINDS = Object.keys(FieldType) as FieldView['kind'][];

export function fieldsOf(content: Content): FieldView[] {
  const own = typePathsOf(content.type)
    .filter((path) => content.field(path)?.hasValue)
    .map((path) => fieldView(content, path, null, isSecretPath(path) ? 'hidden' : 'text'));
  const custom = content.customFields().map(({ path, type, name, nameDamaged }) => ({
    ...fieldView(content, path, name, KINDS.find((kind) => FieldType[kind] === type) ?? 'hidden'),
    ...(nameDamaged && { nameDamaged }),
  }));
  return [...own, ...custom];
}

export function viewOf({ cipher, summary, subject, access, content, bound }: OpenItem): ItemView {
  const fields = content ? fieldsOf(content) : [];
  if (content?.isDamaged('notes')) fields.push(fieldView(content, 'notes', null, 'text'));
  const decisions = ITEM_ACTIONS.map((action) => [action, decide(subject, action, access)]);
  return {
    ...summary,
    broken: !content,
    fields,
    notes: content?.readPlain('notes') ?? '',
    uris: content?.uris ?? [],
    damagedUris: content?.damagedUris ?? 0,
    ...(content?.extras() ?? { history: [], passkeys: [], attachments: [] }),
    creationDate: textOrNull(cipher.creationDate),
    revisionDate: textOrNull(cipher.revisionDate),
    passwordRevisionDate: content?.passwordRevisionDate ?? null,
    ...(access.bound && {
      binding: {
        fault: access.bound === 'open' ? null : access.bound,
        differsOutside: bound?.differsOutside ?? false,
      },
    }),
    grants: access.grants,
    decisions: Object.fromEntries(decisions) as ItemView['decisions'],
  };
}

/** Any item from the server, opened as the subject would hold it. */
export function openAs(
  cipher: Cipher,
  ownerKey: SymmetricKey,
  subject: Subject,
  access: ItemAccess,
): OpenItem {
  const { organizationId, state, viewPassword } = access;
  const placement = { ...placementOf(cipher, new Map()), organizationId, state, viewPassword };
  const opened = (content: Content | null) => {
    const summary = summaryOf(cipher.id, entryFrom(cipher, content), placement);
    return {
      cipher,
      summary,
      subject,
      content,
      access: content ? access : { ...access, condition: 'broken' as const },
    };
  };
  try {
    return opened(new Content(cipher, ownerKey));
  } catch {
    return opened(null);
  }
}
