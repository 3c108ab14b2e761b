import { useMemo } from 'preact/hooks';
import { type Sight, sightOf } from '../../core/access/compare.ts';
import { decide } from '../../core/access/decide.ts';
import { accessToItem } from '../../core/access/effective-access.ts';
import { isInMyItems, type Item, type Member, subjectOf } from '../../core/access/organization.ts';
import { predictItem } from '../../core/access/predict.ts';
import { isUnfillable } from '../../core/audit/expectations.ts';
import { ItemType } from '../../core/item/types.ts';
import { say, t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { denial } from '../shared/denial.ts';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { useAsk } from '../shared/use-ask.ts';
import { Picker } from './Picker.tsx';
import { Reasons } from './Reasons.tsx';
import { LoginBinding } from './devices/LoginBinding.tsx';
import { GrantBadge, MemberCell, Paged, Table } from './parts.tsx';
import type { ViewProps } from './view.ts';
import { collectionName, isFilled, itemName, memberName } from './words.ts';

const DRY_RUN_TONES = { running: 'info', sent: 'success', unsuitable: 'warning', failed: 'danger' } as const;

function SealedDryRun({ id }: { id: string }) {
  const dryRun = useAsk('fill.sealedTrial', { id }, ['fill']).value;
  const { run, busy, problem } = useAction();
  return (
    <>
      <div class="row wrap">
        <Button
          icon="shield"
          denied={import.meta.env.MODE === 'managed' ? null : t('fill_sealedUnavailable')}
          busy={busy}
          onClick={() => run(() => send('fill.trySealed', { id }))}
        >
          {t('admin_trySealed')}
        </Button>
        <span class="muted small">{t('admin_trySealedHint')}</span>
      </div>
      {problem ? (
        <Notice tone="danger">{say(problem)}</Notice>
      ) : (
        dryRun && <Notice tone={DRY_RUN_TONES[dryRun.state]}>{say(dryRun.detail)}</Notice>
      )}
    </>
  );
}

function Holder({ organization, go, member, item }: ViewProps & { member: Member; item: Item }) {
  const effective = accessToItem(organization, member, item);
  const access = predictItem(organization, member, item);
  const refusal = access
    ? denial(decide(subjectOf(organization, member), 'fill', access))
    : t('admin_notInSync');
  const noDevice = access?.bound === 'notApproved' ? t('binding_noDevice') : null;
  const obstacle = noDevice ?? refusal ?? (isUnfillable(item) ? t('admin_noAddress') : null);
  const fills = isFilled(item);
  return (
    <tr>
      <MemberCell member={member} go={go} />
      <td>
        <GrantBadge grant={effective.grant} />
      </td>
      <td>
        {t(fills && !obstacle ? 'admin_yes' : 'admin_no')}
        {fills && obstacle && <p class="muted small">{obstacle}</p>}
      </td>
      <td>
        <Reasons organization={organization} member={member} effective={effective} withCollections />
      </td>
    </tr>
  );
}

function ItemAccess(props: ViewProps & { item: Item }) {
  const { organization, engine, item } = props;
  const bySight = useMemo(() => {
    const position = organization.items.indexOf(item);
    return Map.groupBy(organization.members, (_, at) => sightOf(engine, at, position));
  }, [engine, item]);
  const columns = [t('admin_member'), t('admin_access'), t('admin_canFill'), t('admin_why')];

  const holders = (sight: Sight) => {
    const members = bySight.get(sight) ?? [];
    const title = t(`admin_holders_${sight}`, { number: members.length });
    const table = members.length > 0 && (
      <Paged entries={members} size={25}>
        {(shown) => (
          <Table label={title} columns={columns}>
            {shown.map((member) => (
              <Holder key={member.id} {...props} member={member} />
            ))}
          </Table>
        )}
      </Paged>
    );
    return (
      <details class="admin-section" open={sight !== 'none'}>
        <summary>{title}</summary>
        {table || <p class="muted">{t('admin_nobody')}</p>}
      </details>
    );
  };

  return (
    <>
      <h2>
        <bdi>{itemName(item)}</bdi>
      </h2>
      <div class="row wrap">
        {item.trashed && <span class="badge tone-warning">{t('admin_inTrash')}</span>}
        {item.myItemsOf?.length === 0 && <span class="badge">{t('admin_inMyItems')}</span>}
        {organization.members
          .filter((member) => isInMyItems(item, member))
          .map((member) => (
            <bdi key={member.id} class="badge">
              {t('admin_inMyItemsOf', { member: memberName(member) })}
            </bdi>
          ))}
        {item.collectionIds.length === 0 && !item.myItemsOf && (
          <span class="badge">{t('admin_inNoCollection')}</span>
        )}
        {item.collectionIds.map((id) => (
          <bdi key={id} class="badge">
            {collectionName(organization, id)}
          </bdi>
        ))}
        {item.addresses.map(({ uri }, at) => (
          <bdi key={at} class="mono small muted">
            {uri}
          </bdi>
        ))}
      </div>
      {item.type === ItemType.card && <Notice tone="warning">{t('admin_cardNote')}</Notice>}
      <LoginBinding view={props} item={item} />
      {item.secrets.includes('login.password') && !item.trashed && <SealedDryRun id={item.id} />}
      {holders('see')}
      {holders('fill')}
      {holders('none')}
    </>
  );
}

const lines = (item: Item) => [
  itemName(item),
  item.trashed ? t('admin_inTrash') : item.subtitle,
  ...item.addresses.map(({ uri }) => uri),
];

export function ItemsView(props: ViewProps) {
  const { organization, selectedId, go } = props;
  return (
    <Picker
      searchLabel={t('admin_findItem')}
      entries={organization.items}
      lines={lines}
      selectedId={selectedId}
      onSelect={(id) => go('items', id)}
    >
      {(item) => <ItemAccess {...props} item={item} />}
    </Picker>
  );
}
