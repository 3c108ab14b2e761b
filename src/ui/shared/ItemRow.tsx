import { useId } from 'preact/hooks';
import { typeHasSecrets } from '../../core/item/secret-fields.ts';
import { ItemType } from '../../core/item/types.ts';
import { CODE, PASSWORD, USERNAME } from '../../core/page-protocol.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { Icon, type IconName } from './Icon.tsx';
import { ItemIcon } from './ItemIcon.tsx';
import { capitalized, fieldNoun, itemName, typeLabel } from './item-labels.ts';
import './items.css';

interface Props {
  item: ItemSummary;
  onOpen: (item: ItemSummary) => void;
  /** Given only for an item that matches the page. */
  onFill?: (item: ItemSummary) => void;
  onCopy?: (item: ItemSummary, path: string, noun: string) => void;
}

/** The code comes first, since few logins have one and the other buttons then still line up. */
function CopyButtons({ item, onCopy }: Required<Pick<Props, 'item' | 'onCopy'>>) {
  const button = (path: string, icon: IconName, field: string, denied?: string | null) => (
    <Button
      variant="quiet"
      compact
      icon={icon}
      label={capitalized(t('popup_copyOf', { field, name: itemName(item) }))}
      denied={denied}
      onClick={() => onCopy(item, path, field)}
    />
  );
  return (
    <div class="item-copies">
      {item.hasCode && button(CODE, 'clock', t('popup_oneTimeCode'))}
      {item.subtitle && button(USERNAME, 'user', fieldNoun(USERNAME))}
      {item.hasPassword &&
        button(PASSWORD, 'key', fieldNoun(PASSWORD), item.restricted ? t('rule_passwordsHidden') : null)}
    </div>
  );
}

/** An `<li>`, for a `<ul class="item-list">`. */
export function ItemRow({ item, onOpen, onFill, onCopy }: Props) {
  const about = useId();
  const name = itemName(item);
  return (
    <li class="item-row">
      <ItemIcon item={item} />
      <div class="grow">
        <button
          type="button"
          class="item-open"
          data-row={item.id}
          aria-label={t('popup_openItem', { name })}
          aria-describedby={about}
          onClick={() => onOpen(item)}
        >
          <bdi class="item-name truncate">{name}</bdi>
        </button>
        <div id={about} class="item-about">
          <bdi class="truncate">{item.subtitle || typeLabel(item.type)}</bdi>
          {item.restricted && typeHasSecrets(item.type) && (
            <span class="item-mark">
              <Icon name="eyeOff" size={12} />
              {t('popup_restrictedMark')}
            </span>
          )}
        </div>
      </div>
      {item.favorite && <Icon name="star" size={13} />}
      {onCopy && item.type === ItemType.login && <CopyButtons item={item} onCopy={onCopy} />}
      {onFill && (
        <Button variant="primary" compact label={t('popup_fillItem', { name })} onClick={() => onFill(item)}>
          {t('popup_fill')}
        </Button>
      )}
    </li>
  );
}
