import { useState } from 'preact/hooks';
import { Problem } from '../../core/problem.ts';
import { t } from '../../locales/t.ts';
import { FormDialog } from '../shared/FormDialog.tsx';
import { TextField } from '../shared/TextField.tsx';
import { send } from '../shared/send.ts';
import { prompt } from './prompts.tsx';

export function RepromptDialog({ id, onDone }: { id: string; onDone: (answered: boolean) => void }) {
  const [password, setPassword] = useState('');
  const check = async () => {
    await send('item.reprompt', { id, password });
    onDone(true);
  };
  return (
    <FormDialog
      title={t('popup_repromptTitle')}
      submitLabel={t('popup_confirm')}
      onSubmit={check}
      onClose={() => onDone(false)}
    >
      <p>{t('gate_reprompt')}</p>
      <TextField
        label={t('account_masterPassword')}
        type="password"
        value={password}
        onInput={setPassword}
        autofocus
      />
    </FormDialog>
  );
}

/** Does the work, asking for the master password if the item wants it. Undefined when the member cancels. */
export async function withReprompt<Result>(
  id: string,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Problem && error.key === 'gate_reprompt')) throw error;
    return (await prompt<boolean>((answer) => <RepromptDialog id={id} onDone={answer} />))
      ? work()
      : undefined;
  }
}
