import { type Section, type SECTION_FIELDS, sectionOf } from '../../core/item/types.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import type { IconName } from './Icon.tsx';

type FieldName = (typeof SECTION_FIELDS)[Section][number] | 'name' | 'notes' | 'fullName';

const TYPE_ICONS: Record<Section, IconName> = {
  login: 'key',
  secureNote: 'note',
  card: 'card',
  identity: 'user',
  sshKey: 'terminal',
  bankAccount: 'bank',
  driversLicense: 'identity',
  passport: 'globe',
};

export function capitalized<Text extends string>(text: Text): Capitalize<Text> {
  return (text.charAt(0).toUpperCase() + text.slice(1)) as Capitalize<Text>;
}

export function itemName({ name, broken }: Pick<ItemSummary, 'name' | 'broken'>): string {
  return name || t(broken ? 'popup_brokenItem' : 'popup_unnamed');
}

export function itemIcon({ type, broken }: Pick<ItemSummary, 'type' | 'broken'>): IconName {
  const section = sectionOf(type);
  return broken ? 'warning' : section ? TYPE_ICONS[section] : 'info';
}

export function typeLabel(type: number): string {
  return t(`popup_type${capitalized(sectionOf(type) ?? 'unknown')}`);
}

/** For `name`, `notes` and the paths of a type's own fields. */
export function fieldLabel(path: string): string {
  return t(`popup_field${capitalized(path.slice(path.indexOf('.') + 1) as FieldName)}`);
}

/** A field's label as it reads inside a sentence: "password", but "IBAN". */
export function fieldNoun(path: string): string {
  return fieldLabel(path).replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());
}
