import { useMemo, useState } from 'preact/hooks';
import type { ItemView } from '../../background/gate/item-view.ts';
import type { Member } from '../../core/access/organization.ts';
import type { CollectionSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { CollectionTree } from '../shared/CollectionTree.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { ItemDetails } from '../shared/ItemDetails.tsx';
import { ItemRow } from '../shared/ItemRow.tsx';
import { TextField } from '../shared/TextField.tsx';
import { denial } from '../shared/denial.ts';
import { toast } from '../shared/toast.ts';
import { MemberPicker } from './Picker.tsx';
import { Link, Paged } from './parts.tsx';
import { previewItem, previewLists } from './preview.ts';
import type { ViewProps } from './view.ts';
import { isFilled, memberName, searchFor, standingOf } from './words.ts';
import './preview.css';

const ACTIONS = ['fill', 'edit', 'clone', 'assign', 'trash'] as const;

async function doNothing(): Promise<undefined> {
  toast(t('admin_previewOnly'));
}

function OpenItem({
  item,
  collections,
  onWhy,
}: {
  item: ItemView;
  collections: CollectionSummary[];
  onWhy: () => void;
}) {
  return (
    <>
      <h2>
        <bdi>{item.name}</bdi>
      </h2>
      <ItemDetails item={item} collections={collections} onReveal={doNothing} onCopy={doNothing} />
      <div class="row wrap">
        {ACTIONS.filter((action) => action !== 'fill' || isFilled(item)).map((action) => (
          <Button key={action} compact denied={denial(item.decisions[action])} onClick={doNothing}>
            {t(`admin_action_${action}`)}
          </Button>
        ))}
      </div>
      <Link onClick={onWhy}>{t('admin_previewWhy')}</Link>
    </>
  );
}

function Preview({ organization, engine, go, member }: ViewProps & { member: Member }) {
  const { items, collections } = useMemo(() => previewLists(engine, member), [engine, member]);
  const [search, setSearch] = useState('');
  const [collectionId, setCollectionId] = useState<string | null>(null);
  const [itemId, setItemId] = useState<string | null>(null);
  const matches = searchFor(search);
  const listed = items.filter(
    (item) =>
      (!collectionId || item.collectionIds.includes(collectionId)) &&
      matches(`${item.name} ${item.subtitle}`),
  );
  const opened = organization.items.find(({ id }) => id === itemId);
  const view = opened && previewItem(organization, member, opened);

  return (
    <>
      <h2>
        <bdi>{memberName(member)}</bdi> <span class="badge">{standingOf(member)}</span>
      </h2>
      <p class="muted">{t('admin_previewHint')}</p>
      {items.length + collections.length === 0 ? (
        <EmptyState icon="lock" title={t('admin_previewEmpty')} />
      ) : (
        <section class="preview" aria-label={t('admin_previewOf')}>
          <div class="stack">
            <TextField
              type="search"
              hideLabel
              label={t('admin_previewSearch')}
              placeholder={t('admin_previewSearch')}
              value={search}
              onInput={setSearch}
            />
            <CollectionTree
              collections={collections}
              selectedId={collectionId}
              onSelect={({ id }) => setCollectionId(id === collectionId ? null : id)}
            />
            <h3 class="group-title">{t('admin_items', { count: listed.length })}</h3>
            <Paged entries={listed}>
              {(shown) => (
                <ul class="item-list">
                  {shown.map((item) => (
                    <ItemRow key={item.id} item={item} onOpen={({ id }) => setItemId(id)} />
                  ))}
                </ul>
              )}
            </Paged>
          </div>
          <div class="stack">
            {view ? (
              <OpenItem
                key={view.id}
                item={view}
                collections={collections}
                onWhy={() => go('items', view.id)}
              />
            ) : (
              <EmptyState icon="key" title={t('admin_previewChoose')} />
            )}
          </div>
        </section>
      )}
    </>
  );
}

export function MemberView(props: ViewProps) {
  const { organization, selectedId, go } = props;
  return (
    <MemberPicker entries={organization.members} selectedId={selectedId} onSelect={(id) => go('member', id)}>
      {(member) => <Preview {...props} member={member} />}
    </MemberPicker>
  );
}
