import { useState } from 'preact/hooks';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { type MessageReply, send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { MemberLabel } from '../parts.tsx';
import type { ViewProps } from '../view.ts';
import { JobDialog } from './JobDialog.tsx';
import { whyNotUseKey } from './rights.ts';

export function ApproveForm(view: ViewProps) {
  const { organization } = view;
  const organizationId = organization.id;
  const [code, setCode] = useState('');
  const [claim, setClaim] = useState<MessageReply<'binding.checkCode'> | null>(null);
  const { run, busy, problem } = useAction();
  const member = organization.members.find(({ id }) => id === claim?.memberId);

  function check(event: Event) {
    event.preventDefault();
    void run(async () => setClaim(await send('binding.checkCode', { organizationId, code })));
  }

  async function approve() {
    await send('binding.approve', { organizationId, code });
    setCode('');
  }

  return (
    <>
      <form class="card pad stack" onSubmit={check}>
        <TextField
          label={t('binding_code')}
          hint={t('binding_approveHint')}
          mono
          value={code}
          onInput={setCode}
          actions={
            <Button type="submit" variant="primary" busy={busy} denied={whyNotUseKey(view)}>
              {t('binding_approveDevice')}
            </Button>
          }
        />
        <ProblemNotice problem={problem} />
      </form>
      {claim && (
        <JobDialog
          organization={organization}
          title={t('binding_approveTitle')}
          verb={t('binding_approve')}
          start={approve}
          success={t('binding_approved')}
          onClose={() => setClaim(null)}
        >
          <p>{t('binding_codeSays')}</p>
          <div class="card pad stack tight">
            {member ? <MemberLabel member={member} /> : <bdi>{claim.email}</bdi>}
            <bdi>{claim.label}</bdi>
          </div>
          <Notice tone="warning">{t('binding_checkManaged')}</Notice>
        </JobDialog>
      )}
    </>
  );
}
