import type { Exposure } from '../../core/audit/leavers.ts';
import { t } from '../../locales/t.ts';
import { formatDate } from '../shared/dates.ts';
import { Link, Paged, Table } from './parts.tsx';
import type { ViewProps } from './view.ts';
import { itemName } from './words.ts';

const TONES = { unchanged: 'danger', partly: 'warning', changed: 'success', addedLater: 'success' } as const;

interface Props extends Pick<ViewProps, 'go'> {
  exposures: Exposure[];
  /** Heads the last column. */
  since: string;
}

/** The secrets that a leaver or a withdrawn device could reach, and whether each was changed since. */
export function ExposureTable({ exposures, since, go }: Props) {
  const columns = [t('admin_item'), t('admin_access'), t('admin_lastChanged'), since];
  return (
    <Paged entries={exposures}>
      {(shown) => (
        <Table label={t('admin_tabLeavers')} columns={columns}>
          {shown.map(({ item, sight, state }) => (
            <tr key={item.id}>
              <th scope="row">
                <Link onClick={() => go('items', item.id)}>
                  <bdi>{itemName(item)}</bdi>
                </Link>{' '}
                {item.trashed && <span class="badge">{t('admin_inTrash')}</span>}
              </th>
              <td>{t(`admin_sight_${sight}`)}</td>
              <td>
                {item.passwordChanged === null
                  ? t('admin_noChangeRecorded')
                  : formatDate(item.passwordChanged)}
              </td>
              <td>
                <span class={`badge tone-${TONES[state]}`}>{t(`admin_exposure_${state}`)}</span>
              </td>
            </tr>
          ))}
        </Table>
      )}
    </Paged>
  );
}
