import type { FieldView, ItemView } from '../../background/gate/item-view.ts';
import { hidesPasswords } from '../../core/access/combine.ts';
import { decide } from '../../core/access/decide.ts';
import type { Engine } from '../../core/access/engine.ts';
import { ITEM_ACTIONS } from '../../core/access/model.ts';
import { type Item, type Member, type Organization, subjectOf } from '../../core/access/organization.ts';
import { isTypeRestricted } from '../../core/access/policies.ts';
import { predictItem } from '../../core/access/predict.ts';
import { PASSKEYS_PATH } from '../../core/item/secret-fields.ts';
import { ItemType } from '../../core/item/types.ts';
import type { CollectionSummary, ItemSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';

function summaryOf(organizationId: string, item: Item, restricted: boolean): ItemSummary {
  const { id, type, name, subtitle, collectionIds, reprompt, secrets } = item;
  return {
    id,
    type,
    name,
    subtitle,
    collectionIds,
    reprompt,
    organizationId,
    restricted,
    folderId: null,
    favorite: false,
    state: item.trashed ? 'trashed' : 'active',
    broken: item.condition === 'broken',
    hasPassword: secrets.includes('login.password'),
    hasCode: secrets.includes('login.totp'),
  };
}

/** The lists of a member's popup, as their sync would fill them. */
export function previewLists(engine: Engine, member: Member) {
  const { organization } = engine;
  const at = organization.members.indexOf(member);
  const subject = subjectOf(organization, member);
  const summaries = organization.items.map((item, position) => {
    const grant = engine.onItem(at, position);
    const listed = grant && !item.trashed && !isTypeRestricted(subject, organization.id, item.type);
    return listed ? summaryOf(organization.id, item, hidesPasswords(grant)) : null;
  });
  // Vaultwarden never tells a User that they manage.
  const capped = organization.server === 'vaultwarden' && member.role === 'user';
  const collections = organization.collections.flatMap(({ id, name }, position): CollectionSummary[] => {
    const held = engine.onCollection(at, position);
    const grant = capped && held === 'manage' ? 'edit' : held;
    const count = engine.itemsIn[position]?.filter((item) => summaries[item]).length ?? 0;
    return grant ? [{ id, organizationId: organization.id, name, grant, count }] : [];
  });
  return { items: summaries.filter((summary) => summary !== null), collections };
}

function fieldsOf({ type, subtitle, secrets }: Item): FieldView[] {
  const masked = secrets
    .filter((path) => path !== PASSKEYS_PATH)
    .map((path): FieldView => {
      const name = path.startsWith('fields.') ? t('admin_hiddenField') : null;
      return { path, name, kind: 'hidden', secret: true, value: null };
    });
  const username: FieldView = {
    path: 'login.username',
    name: null,
    kind: 'text',
    secret: false,
    value: subtitle,
  };
  return type === ItemType.login && subtitle ? [username, ...masked] : masked;
}

/** An item as the member's popup would open it, built from the snapshot alone. Null when they lack it. */
export function previewItem(organization: Organization, member: Member, item: Item): ItemView | null {
  const access = predictItem(organization, member, item);
  if (!access) return null;
  const subject = subjectOf(organization, member);
  const decisions = ITEM_ACTIONS.map((action) => [action, decide(subject, action, access)]);
  return {
    ...summaryOf(organization.id, item, !access.viewPassword),
    fields: fieldsOf(item),
    uris: item.addresses,
    damagedUris: 0,
    grants: access.grants,
    decisions: Object.fromEntries(decisions) as ItemView['decisions'],
    notes: '',
    history: [],
    passkeys: [],
    attachments: [],
    creationDate: null,
    revisionDate: null,
    passwordRevisionDate: null,
  };
}
