import { useState } from 'preact/hooks';
import type { AccountState } from '../../background/account/state.ts';
import type { PageMethod, TwoStepMethod } from '../../core/server/two-step.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Checkbox } from '../shared/Checkbox.tsx';
import { Select } from '../shared/Select.tsx';
import { TextField } from '../shared/TextField.tsx';
import { send } from '../shared/send.ts';
import { toast } from '../shared/toast.ts';
import { useAction } from '../shared/use-action.ts';
import { Step } from './Step.tsx';

const isOnPage = (method: TwoStepMethod): method is PageMethod =>
  method === 'securityKey' || method === 'duo' || method === 'organizationDuo';

/** The second step of a sign-in, or the official server's check of a new device. */
export function CodeStep({ state }: { state: Extract<AccountState, { status: 'twoStep' | 'newDevice' }> }) {
  const twoStep = state.status === 'twoStep' ? state : null;
  const mailed = twoStep?.mailed ?? true;
  const [method, setMethod] = useState<TwoStepMethod>(
    twoStep?.opened ?? (mailed ? 'email' : (twoStep?.methods[0] ?? 'email')),
  );
  const [code, setCode] = useState('');
  const [remember, setRemember] = useState(false);
  const { run, busy, problem } = useAction();

  function lead(): string {
    if (!twoStep) return t('account_newDeviceLead');
    if (method === 'organizationDuo') return t('account_duoLead');
    if (method !== 'email') return t(`account_${method}Lead`);
    const email = twoStep.emailHint ?? t('account_yourAddress');
    return t(mailed ? 'account_mailedLead' : 'account_emailLead', { email });
  }

  function answer() {
    return isOnPage(method)
      ? send('account.openTwoStepPage', { method, remember })
      : send('account.submitCode', { code, method, remember });
  }

  async function mail() {
    await send('account.sendCode', {});
    toast(t('account_codeSent'));
  }

  return (
    <Step
      title={t(twoStep ? 'account_twoStepTitle' : 'account_newDeviceTitle')}
      lead={lead()}
      problem={problem ?? (!busy && method === twoStep?.opened ? twoStep.problem : null)}
      onSubmit={() => run(answer)}
    >
      {twoStep && twoStep.methods.length > 1 && (
        <Select
          label={t('account_method')}
          value={method}
          options={twoStep.methods.map((value) => ({ value, label: t(`account_${value}Method`) }))}
          onChange={setMethod}
        />
      )}
      {method === 'email' && (
        <Button onClick={() => run(mail)}>{t(mailed ? 'account_sendCodeAgain' : 'account_sendCode')}</Button>
      )}
      {!isOnPage(method) && (
        <TextField
          label={t('account_code')}
          value={code}
          onInput={setCode}
          inputMode={method === 'yubikey' ? undefined : 'numeric'}
          autocomplete="one-time-code"
          mono
          autofocus
        />
      )}
      {/* The security key's page has this choice itself. */}
      {twoStep?.canRemember && method !== 'securityKey' && (
        <Checkbox
          label={t('account_remember')}
          hint={t('account_rememberHint')}
          checked={remember}
          onChange={setRemember}
        />
      )}
      <Button type="submit" variant="primary" busy={busy}>
        {t('account_continue')}
      </Button>
      <Button variant="quiet" onClick={() => run(() => send('account.cancelSignIn', {}))}>
        {t('common_cancel')}
      </Button>
    </Step>
  );
}
