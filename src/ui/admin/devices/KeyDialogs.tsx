// The dialogs in which an admin is shown a key, or types one.
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { CopyField } from '../../shared/CopyField.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { send } from '../../shared/send.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { download } from '../download.ts';
import type { DialogProps } from '../manage/ChangeDialog.tsx';
import { JobDialog } from './JobDialog.tsx';

interface NewKeyProps extends DialogProps {
  kind: 'recovery' | 'fleet';
  save: (key: string) => Promise<void>;
  children: ComponentChildren;
}

/** The key counts only once the admin says that they have it, since it is never shown again. */
function NewKeyDialog({ view: { organization }, kind, save, onClose, children }: NewKeyProps) {
  const { value: key, problem } = useAsk('binding.makeKey', {});
  const [kept, setKept] = useState(false);
  const saveFile = () => download(new Blob([`${key}\n`]), organization.name, `${kind}-key`, 'txt');
  return (
    <JobDialog
      organization={organization}
      title={t(`binding_${kind}Title`)}
      verb={t(`binding_${kind}Verb`)}
      denied={key && kept ? null : t('binding_keepFirst')}
      start={() => save(key ?? '')}
      success={t(`binding_${kind}Done`)}
      onClose={onClose}
    >
      {children}
      <ProblemNotice problem={problem} />
      {key && (
        <>
          <CopyField label={t(`binding_${kind}Key`)} value={key} rows={2} hint={t(`binding_${kind}Hint`)} />
          <div class="row wrap">
            <Button icon="download" onClick={saveFile}>
              {t('binding_saveFile')}
            </Button>
          </div>
          <Checkbox label={t(`binding_${kind}Kept`)} checked={kept} onChange={setKept} />
        </>
      )}
    </JobDialog>
  );
}

const COSTS = ['otherClients', 'approvals', 'exports', 'recovery', 'collection'] as const;

export function SetUpDialog(props: DialogProps) {
  const organizationId = props.view.organization.id;
  return (
    <NewKeyDialog
      {...props}
      kind="recovery"
      save={(recoveryKey) => send('binding.turnOn', { organizationId, recoveryKey })}
    >
      <Notice tone="warning" title={t('binding_costs')}>
        <ul>
          {COSTS.map((cost) => (
            <li key={cost}>{t(`binding_cost_${cost}`)}</li>
          ))}
        </ul>
      </Notice>
    </NewKeyDialog>
  );
}

export function FleetKeyDialog(props: DialogProps) {
  const organizationId = props.view.organization.id;
  return (
    <NewKeyDialog
      {...props}
      kind="fleet"
      save={(fleetKey) => send('binding.approveFleetKey', { organizationId, fleetKey })}
    >
      <p>{t('binding_fleetNote')}</p>
      <Notice tone="warning">{t('binding_fleetWeaker')}</Notice>
    </NewKeyDialog>
  );
}

export function RecoverDialog({ view: { organization }, onClose }: DialogProps) {
  const [recoveryKey, setRecoveryKey] = useState('');
  return (
    <JobDialog
      organization={organization}
      title={t('binding_recoverTitle')}
      verb={t('binding_recover')}
      start={() => send('binding.recover', { organizationId: organization.id, recoveryKey })}
      success={t('binding_recovered')}
      onClose={onClose}
    >
      <p>{t('binding_recoverNote')}</p>
      <TextField
        label={t('binding_recoveryKey')}
        rows={2}
        mono
        autofocus
        value={recoveryKey}
        onInput={setRecoveryKey}
      />
    </JobDialog>
  );
}
