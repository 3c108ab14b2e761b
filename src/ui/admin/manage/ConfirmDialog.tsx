import { useState } from 'preact/hooks';
import type { Member } from '../../../core/access/organization.ts';
import { say, t } from '../../../locales/t.ts';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { useAsk } from '../../shared/use-ask.ts';
import { MemberLabel } from '../parts.tsx';
import { ChangeDialog, type DialogProps } from './ChangeDialog.tsx';

/** Confirming hands the organisation's key to a public key from the server. The phrase shows that it is the member's. */
export function ConfirmDialog({ member, ...props }: DialogProps & { member: Member }) {
  const asked = useAsk('manage.fingerprint', {
    organizationId: props.view.organization.id,
    memberId: member.id,
  });
  const [compared, setCompared] = useState(false);
  const phrase = asked.value;
  const lead = (
    <>
      <MemberLabel member={member} />
      <p>{t('manage_compareHow')}</p>
      {asked.problem ? (
        <Notice tone="danger">{say(asked.problem)}</Notice>
      ) : (
        <output class="manage-phrase mono" aria-label={t('manage_phrase')} lang="en">
          {phrase ?? '…'}
        </output>
      )}
      {phrase && <Checkbox label={t('manage_compared')} checked={compared} onChange={setCompared} />}
    </>
  );
  return (
    <ChangeDialog
      {...props}
      title={t('manage_confirmMember')}
      verb={t('manage_confirm')}
      change={{ kind: 'confirm', id: member.id, phrase: phrase ?? '' }}
      denied={compared ? null : t('manage_compareFirst')}
      lead={lead}
    />
  );
}
