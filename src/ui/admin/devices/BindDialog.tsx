import { useMemo } from 'preact/hooks';
import type { Item } from '../../../core/access/organization.ts';
import { isBindable, membersWithoutDevice, protectionOf } from '../../../core/audit/binding.ts';
import { PASSKEYS_PATH } from '../../../core/item/secret-fields.ts';
import { t } from '../../../locales/t.ts';
import { Notice } from '../../shared/Notice.tsx';
import { send } from '../../shared/send.ts';
import type { DialogProps } from '../manage/ChangeDialog.tsx';
import { Names } from '../manage/names.tsx';
import { Paged, Table } from '../parts.tsx';
import { itemName, memberName } from '../words.ts';
import { type AsRemedy, JobDialog } from './JobDialog.tsx';

interface Props extends DialogProps {
  /** Any items. Those that need no change are left out, which is how a stopped job goes on. */
  items: Item[];
}

function Logins({ logins }: { logins: Item[] }) {
  if (logins.length === 0) return null;
  return (
    <Paged entries={logins} size={10}>
      {(shown) => (
        <Table label={t('binding_logins')} columns={[t('binding_login'), t('binding_fillsOn')]}>
          {shown.map((item) => (
            <tr key={item.id}>
              <th scope="row">
                <bdi>{itemName(item)}</bdi> {item.trashed && <span class="badge">{t('admin_inTrash')}</span>}
              </th>
              <td>
                {item.addresses.map(({ uri }, at) => (
                  <bdi key={at} class="mono small manage-line">
                    {uri}
                  </bdi>
                ))}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </Paged>
  );
}

export function BindDialog({ view, items, onClose, ...asRemedy }: Props & AsRemedy) {
  const { organization, engine } = view;
  const logins = items.filter((item) => isBindable(item) && protectionOf(item) === 'notBound');
  const passedOver = items.filter((item) => !isBindable(item) && item.secrets.length > 0);
  const lockedOut = useMemo(() => {
    const ids = new Set(logins.map(({ id }) => id));
    const positions = organization.items.flatMap(({ id }, at) => (ids.has(id) ? at : []));
    return membersWithoutDevice(engine, positions).map((at) => memberName(organization.members[at]));
  }, [engine]);
  const seen = logins.map(({ id, addresses }) => ({ id, addresses }));

  return (
    <JobDialog
      organization={organization}
      title={t('binding_bindTitle', { count: logins.length })}
      verb={t('binding_bind')}
      {...asRemedy}
      denied={logins.length === 0 ? t('binding_nothingToBind') : null}
      start={() => send('binding.bind', { organizationId: organization.id, logins: seen })}
      success={t('binding_bound')}
      onClose={onClose}
    >
      <p>{t('binding_bindNote')}</p>
      <Logins logins={logins} />
      {lockedOut.length > 0 && (
        <Notice tone="warning" title={t('binding_lockedOut', { count: lockedOut.length })}>
          <Names names={lockedOut} limit={12} />
        </Notice>
      )}
      {passedOver.length > 0 && (
        <Notice title={t('binding_passedOver', { count: passedOver.length })}>
          <Names names={passedOver.map(itemName)} limit={12} />
        </Notice>
      )}
      {logins.some(({ secrets }) => secrets.includes(PASSKEYS_PATH)) && (
        <Notice>{t('binding_passkeysStay')}</Notice>
      )}
      <p class="muted">{t('binding_changeAfter')}</p>
    </JobDialog>
  );
}

export function UnbindDialog({ view: { organization }, items, onClose }: Props) {
  const logins = items.filter(({ binding }) => binding);
  return (
    <JobDialog
      organization={organization}
      title={t('binding_unbindTitle', { count: logins.length })}
      verb={t('binding_unbind')}
      danger
      denied={logins.length === 0 ? t('binding_nothingToUnbind') : null}
      start={() =>
        send('binding.unbind', { organizationId: organization.id, ids: logins.map(({ id }) => id) })
      }
      success={t('binding_unbound')}
      onClose={onClose}
    >
      <p>{t('binding_unbindNote')}</p>
      <Logins logins={logins} />
    </JobDialog>
  );
}
