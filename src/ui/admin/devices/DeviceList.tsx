import { useMemo, useState } from 'preact/hooks';
import { exposureThrough } from '../../../core/audit/leavers.ts';
import type { Device } from '../../../core/binding/record.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Dialog } from '../../shared/Dialog.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { formatDate } from '../../shared/dates.ts';
import { send } from '../../shared/send.ts';
import { ExposureTable } from '../ExposureTable.tsx';
import type { DialogProps } from '../manage/ChangeDialog.tsx';
import { ListTable, RowButton } from '../manage/ListTable.tsx';
import { useShortList } from '../manage/use-short-list.tsx';
import type { ViewProps } from '../view.ts';
import { JobDialog } from './JobDialog.tsx';
import { whyNotManage } from './rights.ts';

const holderName = ({ member }: Device) => member?.email ?? t('binding_everyMember');
const deviceLabel = ({ member, label }: Device) => (member ? label : t('binding_fleetKey'));
const deviceName = (device: Device) => `${holderName(device)}, ${deviceLabel(device)}`;

function CouldOpen({ view, device }: { view: ViewProps; device: Device }) {
  const { organization } = view;
  const exposures = useMemo(() => exposureThrough(organization, device), [organization, device]);
  if (exposures.length === 0) return <p>{t('binding_couldOpenNone')}</p>;
  const gone = device.member && !organization.members.some(({ id }) => id === device.member?.id);
  return (
    <>
      <h3>{t('binding_couldOpen', { count: exposures.length })}</h3>
      {gone && <Notice>{t('binding_grantsForgotten')}</Notice>}
      <ExposureTable since={t('binding_sinceWithdrawal')} exposures={exposures} go={view.go} />
    </>
  );
}

function DeviceDialog({
  view,
  device,
  withdrawing,
  onClose,
}: DialogProps & { device: Device; withdrawing: boolean }) {
  const { organization } = view;
  const body = (
    <>
      <bdi class="manage-subject">{deviceName(device)}</bdi>
      {withdrawing && <p>{t('binding_withdrawNote')}</p>}
      <CouldOpen view={view} device={device} />
    </>
  );
  if (!withdrawing) {
    const close = <Button onClick={onClose}>{t('admin_close')}</Button>;
    return (
      <Dialog wide title={t('binding_toChange')} onClose={onClose} actions={close}>
        {body}
      </Dialog>
    );
  }
  return (
    <JobDialog
      organization={organization}
      title={t('binding_withdrawTitle')}
      verb={t('binding_withdraw')}
      danger
      start={() => send('binding.withdraw', { organizationId: organization.id, deviceId: device.id })}
      success={t('binding_withdrawn')}
      onClose={onClose}
    >
      {body}
    </JobDialog>
  );
}

const byStandingAndName = (one: Device, other: Device) =>
  Number(Boolean(one.withdrawn)) - Number(Boolean(other.withdrawn)) ||
  holderName(one).localeCompare(holderName(other));

export function DeviceList({ view, devices }: { view: ViewProps; devices: Device[] }) {
  const [open, setOpen] = useState<{ device: Device; withdrawing: boolean } | null>(null);
  const sorted = useMemo(() => devices.toSorted(byStandingAndName), [devices]);
  const list = useShortList(sorted, deviceName, t('binding_searchDevices'));
  const stamp = ({ by, at }: Device['approved']) => t('binding_stamp', { by, at: formatDate(at) });
  const columns = [
    t('admin_member'),
    t('binding_device'),
    t('binding_standing_approved'),
    t('manage_status'),
  ];

  return (
    <>
      <div class="manage-bar">{list.search}</div>
      <ListTable label={t('binding_tabDevices')} columns={columns} actions rest={list.rest}>
        {list.rows.map((device) => (
          <tr key={device.id}>
            <th scope="row">
              <bdi>{holderName(device)}</bdi>
            </th>
            <td>
              <bdi>{deviceLabel(device)}</bdi>{' '}
              <span class="mono small muted">{device.recipient.slice(0, 12)}…</span>
              {device.recipient === view.organization.binding?.thisDevice && (
                <>
                  {' '}
                  <span class="badge">{t('binding_thisDevice')}</span>
                </>
              )}
            </td>
            <td>{stamp(device.approved)}</td>
            <td>
              <span class={`badge tone-${device.withdrawn ? 'plain' : 'success'}`}>
                {t(device.withdrawn ? 'binding_standing_withdrawn' : 'binding_standing_approved')}
              </span>
              {device.withdrawn && <span class="muted small manage-line">{stamp(device.withdrawn)}</span>}
            </td>
            <td>
              <div class="row end">
                <RowButton
                  verb={t(device.withdrawn ? 'binding_toChange' : 'binding_withdraw')}
                  name={deviceName(device)}
                  denied={device.withdrawn ? null : whyNotWithdraw(view, device)}
                  onClick={() => setOpen({ device, withdrawing: !device.withdrawn })}
                />
              </div>
            </td>
          </tr>
        ))}
      </ListTable>
      {open && <DeviceDialog view={view} {...open} onClose={() => setOpen(null)} />}
    </>
  );
}

function whyNotWithdraw(view: ViewProps, { recipient }: Device): string | null {
  const own = recipient === view.organization.binding?.thisDevice;
  return whyNotManage(view) ?? (own ? t('binding_notThisDevice') : null);
}
