import { useMemo, useState } from 'preact/hooks';
import { purposeOf } from '../../../core/access/reserved.ts';
import { protectionOf } from '../../../core/audit/binding.ts';
import { LOGIN_STATES, type LoginState, loginStates } from '../../../core/audit/verdict.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { Select } from '../../shared/Select.tsx';
import { ListTable } from '../manage/ListTable.tsx';
import { useShortList } from '../manage/use-short-list.tsx';
import { Link } from '../parts.tsx';
import type { ViewProps } from '../view.ts';
import { collectionName, itemName } from '../words.ts';
import { BindDialog, UnbindDialog } from './BindDialog.tsx';
import { RunningJob } from './JobDialog.tsx';
import { ProtectionBadge, protectionText } from './LoginBinding.tsx';
import { whyNotUseKey } from './rights.ts';

/** Every login that is restricted or bound, and whether another client can read it. */
export function LoginsView(view: ViewProps) {
  const { organization, engine, go } = view;
  const [collectionId, setCollectionId] = useState<string | null>(null);
  const [dialog, setDialog] = useState<'bind' | 'unbind' | null>(null);
  const wanted = LOGIN_STATES.find((each) => each === view.selectedId) ?? null;
  const logins = useMemo(() => {
    const states = loginStates(engine, view.findings);
    return organization.items.flatMap((item, at) =>
      item.binding || states.has(at) ? { ...item, state: states.get(at) } : [],
    );
  }, [engine]);
  const isChosen = ({ collectionIds }: { collectionIds: string[] }) =>
    !collectionId || collectionIds.includes(collectionId);
  const shown = logins.filter((item) => isChosen(item) && (!wanted || item.state === wanted));
  const list = useShortList(shown, itemName, t('admin_findItem'));

  const collections = organization.collections
    .filter((collection) => !purposeOf(collection))
    .map(({ id }) => ({ value: id, label: collectionName(organization, id) }));
  const states = LOGIN_STATES.map((each) => ({ value: each, label: t(`overview_state_${each}`) }));
  const denied = whyNotUseKey(view) ?? (collectionId ? null : t('binding_chooseCollection'));
  const Open = dialog === 'bind' ? BindDialog : UnbindDialog;

  return (
    <div class="stack">
      <p class="muted">{t('binding_loginsHint')}</p>
      {!organization.binding && (
        <Notice actions={<Button onClick={() => go('devices')}>{t('binding_goToDevices')}</Button>}>
          {t('binding_off')}
        </Notice>
      )}
      {!dialog && <RunningJob />}
      <div class="admin-filters">
        {list.search}
        <Select<LoginState | null>
          label={t('overview_restrictedLogins')}
          value={wanted}
          options={[{ value: null, label: t('manage_all') }, ...states]}
          onChange={(state) => go('logins', state)}
        />
        <Select<string | null>
          label={t('binding_collection')}
          value={collectionId}
          options={[{ value: null, label: t('manage_all') }, ...collections]}
          onChange={setCollectionId}
        />
      </div>
      <div class="row wrap">
        {' '}
        <Button variant="primary" denied={denied} onClick={() => setDialog('bind')}>
          {t('binding_bindCollection')}
        </Button>
        <Button denied={denied} onClick={() => setDialog('unbind')}>
          {t('binding_unbindCollection')}
        </Button>
      </div>
      <ListTable
        label={t('binding_tabLogins')}
        columns={[t('binding_login'), t('binding_otherClients'), t('admin_why')]}
        rest={list.rest}
      >
        {list.rows.map((item) => (
          <tr key={item.id}>
            <th scope="row">
              <Link onClick={() => go('items', item.id)}>
                <bdi>{itemName(item)}</bdi>
              </Link>{' '}
              {item.state === 'defeated' && (
                <span class="badge tone-danger">{t('overview_state_defeated')}</span>
              )}{' '}
              {item.trashed && <span class="badge">{t('admin_inTrash')}</span>}
            </th>
            <td>
              <ProtectionBadge protection={protectionOf(item)} />
            </td>
            <td class="muted">{protectionText(item)}</td>
          </tr>
        ))}
      </ListTable>
      {dialog && (
        <Open view={view} items={organization.items.filter(isChosen)} onClose={() => setDialog(null)} />
      )}
    </div>
  );
}
