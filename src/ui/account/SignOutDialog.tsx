import { t } from '../../locales/t.ts';
import { FormDialog } from '../shared/FormDialog.tsx';
import { send } from '../shared/send.ts';

export function SignOutDialog({ onClose }: { onClose: () => void }) {
  return (
    <FormDialog
      title={t('account_signOut')}
      submitLabel={t('account_signOut')}
      onSubmit={() => send('account.signOut', {})}
      onClose={onClose}
    >
      <p>{t('account_signOutQuestion')}</p>
    </FormDialog>
  );
}
