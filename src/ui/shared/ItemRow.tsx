import { useId } from 'preact/hooks';
import { typeHasSecrets } from '../../core/item/secret-fields.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { Icon } from './Icon.tsx';
import { itemIcon, itemName, typeLabel } from './item-labels.ts';
import './items.css';

interface Props {
  item: ItemSummary;
  onOpen: (item: ItemSummary) => void;
  /** Given only for an item that matches the page. */
  onFill?: (item: ItemSummary) => void;
}

/** An `<li>`, for a `<ul class="item-list">`. */
export function ItemRow({ item, onOpen, onFill }: Props) {
  const about = useId();
  const name = itemName(item);
  return (
    <li class="item-row">
      <span class={item.broken ? 'item-icon tone-danger' : 'item-icon'}>
        <Icon name={itemIcon(item)} />
      </span>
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
      {onFill && (
        <Button variant="primary" compact label={t('popup_fillItem', { name })} onClick={() => onFill(item)}>
          {t('popup_fill')}
        </Button>
      )}
    </li>
  );
}
