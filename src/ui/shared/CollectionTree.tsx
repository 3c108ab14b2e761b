import { useMemo, useState } from 'preact/hooks';
import type { CollectionSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { Icon } from './Icon.tsx';
import { type CollectionNode, nestCollections } from './nest-collections.ts';
import './items.css';

interface Props {
  /** Of one organisation. */
  collections: readonly CollectionSummary[];
  selectedId?: string | null;
  onSelect: (collection: CollectionSummary) => void;
}

/** A tree of up to this many collections starts wholly unfolded. A larger one starts with its first roots. */
const SMALL_TREE = 30;
const FIRST_ROOTS = 6;

function Branch({
  node,
  unfolded,
  ...props
}: Omit<Props, 'collections'> & { node: CollectionNode; unfolded: boolean }) {
  const [open, setOpen] = useState(unfolded);
  const { collection, children } = node;
  const name = node.label ?? t('popup_unreadableName');
  return (
    <li>
      <div class="tree-row">
        {children.length > 0 ? (
          <button
            type="button"
            class="tree-fold"
            aria-label={t('popup_collectionsIn', { name })}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            <Icon name={open ? 'chevronDown' : 'chevronRight'} size={14} />
          </button>
        ) : (
          <span class="tree-fold">
            <Icon name="collection" size={14} />
          </span>
        )}
        <button
          type="button"
          class="tree-pick"
          data-row={collection.id}
          title={collection.name ?? undefined}
          aria-current={collection.id === props.selectedId || undefined}
          onClick={() => props.onSelect(collection)}
        >
          <bdi class="grow truncate">{name}</bdi>{' '}
          <span class="tree-grant">{t(`grant_${collection.grant}`)}</span>{' '}
          <span class="tree-count">
            {collection.count}
            <span class="visually-hidden"> {t('popup_itemsUnit', { count: collection.count })}</span>
          </span>
        </button>
      </div>
      {open && children.length > 0 && (
        <ul class="plain-list">
          {children.map((child) => (
            <Branch key={child.collection.id} {...props} node={child} unfolded={unfolded} />
          ))}
        </ul>
      )}
    </li>
  );
}

export function CollectionTree({ collections, ...props }: Props) {
  const roots = useMemo(() => nestCollections(collections), [collections]);
  const [whole, setWhole] = useState(false);
  const small = collections.length <= SMALL_TREE;
  const shown = small || whole ? roots : roots.slice(0, FIRST_ROOTS);
  return (
    <div class="tree">
      <ul class="plain-list">
        {shown.map((node) => (
          <Branch key={node.collection.id} {...props} node={node} unfolded={small} />
        ))}
      </ul>
      {!small && roots.length > FIRST_ROOTS && (
        <Button variant="quiet" compact aria-expanded={whole} onClick={() => setWhole(!whole)}>
          {whole ? t('popup_fewerCollections') : t('popup_allCollections', { count: collections.length })}
        </Button>
      )}
    </div>
  );
}
