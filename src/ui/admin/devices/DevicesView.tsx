import { useMemo, useState } from 'preact/hooks';
import type { DeviceBinding } from '../../../core/access/organization.ts';
import { leftDevices, membersWithoutRecord, unfinishedLogins } from '../../../core/audit/binding.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { CopyField } from '../../shared/CopyField.tsx';
import { EmptyState } from '../../shared/EmptyState.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { send } from '../../shared/send.ts';
import { useAsk } from '../../shared/use-ask.ts';
import type { DialogProps } from '../manage/ChangeDialog.tsx';
import type { ViewProps } from '../view.ts';
import { ApproveForm } from './ApproveForm.tsx';
import { DeviceList } from './DeviceList.tsx';
import { type AsRemedy, JobDialog, RunningJob } from './JobDialog.tsx';
import { FleetKeyDialog, RecoverDialog, SetUpDialog } from './KeyDialogs.tsx';
import { whyNotManage, whyNotUseKey } from './rights.ts';

/** What a change that was cut short, or made in another client, has left to do. */
function useUnfinished({ organization, engine }: ViewProps): string[] {
  return useMemo(() => {
    const { binding } = organization;
    if (!binding || binding.fault) return [];
    const unserved =
      binding.withoutKey + (organization.gaps.length === 0 ? membersWithoutRecord(engine).length : 0);
    const counts = [
      ['binding_todo_left', leftDevices(organization).length],
      ['binding_todo_unserved', unserved],
      ['binding_todo_logins', unfinishedLogins(organization).length],
    ] as const;
    const counted = counts.flatMap(([key, count]) => (count > 0 ? t(key, { count }) : []));
    return binding.keyDue ? [t('binding_todo_key'), ...counted] : counted;
  }, [engine]);
}

function Lines({ lines }: { lines: string[] }) {
  return (
    <ul>
      {lines.map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  );
}

export function FinishDialog({ view, onClose, ...asRemedy }: DialogProps & AsRemedy) {
  const { organization } = view;
  return (
    <JobDialog
      organization={organization}
      title={t('binding_unfinished')}
      verb={t('binding_finish')}
      {...asRemedy}
      start={() => send('binding.finish', { organizationId: organization.id })}
      success={t('binding_finished')}
      onClose={onClose}
    >
      <Lines lines={useUnfinished(view)} />
    </JobDialog>
  );
}

const DIALOGS = { setUp: SetUpDialog, finish: FinishDialog, recover: RecoverDialog, fleet: FleetKeyDialog };
type Opener = (dialog: keyof typeof DIALOGS) => void;

function NotApproved() {
  const device = useAsk('binding.device', {}).value;
  return (
    <>
      <Notice tone="warning">{t('binding_adminNotApproved')}</Notice>
      {device && <CopyField label={t('binding_ownCode')} value={device.code} rows={2} />}
    </>
  );
}

function TurnedOn({ view, binding, open }: { view: ViewProps; binding: DeviceBinding; open: Opener }) {
  const unfinished = useUnfinished(view);
  const finish = (
    <Button compact denied={whyNotManage(view)} onClick={() => open('finish')}>
      {t('binding_finishNow')}
    </Button>
  );
  return (
    <>
      <div class="row wrap">
        <p class="muted admin-heading">{t('binding_devicesHint')}</p>
        <Button icon="key" denied={whyNotManage(view)} onClick={() => open('recover')}>
          {t('binding_recoverTitle')}
        </Button>
        <Button icon="users" denied={whyNotUseKey(view)} onClick={() => open('fleet')}>
          {t('binding_fleetTitle')}
        </Button>
      </div>
      {binding.fault && <Notice tone="danger">{t(`binding_record_${binding.fault}`)}</Notice>}
      {unfinished.length > 0 && (
        <Notice tone="warning" title={t('binding_unfinished')} actions={finish}>
          <Lines lines={unfinished} />
        </Notice>
      )}
      {binding.standing !== 'approved' && !binding.fault && <NotApproved />}
      <ApproveForm {...view} />
      <DeviceList view={view} devices={binding.devices} />
    </>
  );
}

function TurnedOff({ view, open }: { view: ViewProps; open: Opener }) {
  const { items, gaps } = view.organization;
  const stranded = items.filter(({ binding }) => binding).length;
  const unseen = gaps.includes('items');
  return (
    <>
      {stranded > 0 && !unseen && (
        <Notice tone="danger">{t('binding_recordLost', { count: stranded })}</Notice>
      )}
      <EmptyState icon="shield" title={t(unseen ? 'binding_unseenTitle' : 'binding_offTitle')}>
        <p>{t('binding_offNote')}</p>
        <Button variant="primary" denied={whyNotManage(view)} onClick={() => open('setUp')}>
          {t('binding_recoveryTitle')}
        </Button>
      </EmptyState>
    </>
  );
}

export function DevicesView(view: ViewProps) {
  const { binding } = view.organization;
  const [dialog, open] = useState<keyof typeof DIALOGS | null>(null);
  const Open = dialog && DIALOGS[dialog];
  return (
    <div class="stack">
      {!dialog && <RunningJob />}
      {binding ? (
        <TurnedOn view={view} binding={binding} open={open} />
      ) : (
        <TurnedOff view={view} open={open} />
      )}
      {Open && <Open view={view} onClose={() => open(null)} />}
    </div>
  );
}
