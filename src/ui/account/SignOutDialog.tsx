import { t } from '../../locales/t.ts';
import { FormDialog } from '../shared/FormDialog.tsx';
import { send } from '../shared/send.ts';

const WORDS = {
  signOut: { title: 'account_signOut', question: 'account_signOutQuestion', submit: 'account_signOut' },
  keepWork: {
    title: 'account_useNewPassword',
    question: 'account_useNewPasswordQuestion',
    submit: 'account_continue',
  },
  removeSetAside: {
    title: 'account_removeSetAside',
    question: 'account_removeSetAsideQuestion',
    submit: 'account_remove',
  },
} as const;

export type SignOutKind = keyof typeof WORDS;

export function SignOutDialog({ kind = 'signOut', onClose }: { kind?: SignOutKind; onClose: () => void }) {
  const { title, question, submit } = WORDS[kind];
  return (
    <FormDialog
      title={t(title)}
      submitLabel={t(submit)}
      onSubmit={() => send('account.signOut', { keepWork: kind === 'keepWork' }).then(onClose)}
      onClose={onClose}
    >
      <p>{t(question)}</p>
    </FormDialog>
  );
}
