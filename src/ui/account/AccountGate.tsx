import type { ComponentChildren } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { send } from '../shared/send.ts';
import { useAsk } from '../shared/use-ask.ts';
import { CodeStep } from './CodeStep.tsx';
import { SignIn } from './SignIn.tsx';
import { Step } from './Step.tsx';
import { Unlock } from './Unlock.tsx';

const REPORT_EVERY_MS = 5000;

/** Tells the background that the member is here. A page that is merely left open does not hold off the lock. */
function reportActivity(): () => void {
  const watching = new AbortController();
  let reportedAt = -Infinity;
  function report(): void {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    send('account.active', {}).catch(() => {});
  }
  for (const type of ['click', 'keydown', 'wheel']) {
    addEventListener(type, report, { capture: true, passive: true, signal: watching.signal });
  }
  // Opening the page counts too, but need not compete with its first list.
  const opening = setTimeout(report, 300);
  return () => {
    clearTimeout(opening);
    watching.abort();
  };
}

/** Renders its children while the vault is unlocked, and otherwise whatever it takes to get there. */
export function AccountGate({ children }: { children: ComponentChildren }) {
  const { value: state, problem, reload } = useAsk('account.state', {}, ['account']);
  const unlocked = state?.status === 'unlocked';
  useLayoutEffect(() => (unlocked ? reportActivity() : undefined), [unlocked]);

  switch (state?.status) {
    case 'unlocked':
      return <>{children}</>;
    case 'signedOut':
      return <SignIn state={state} />;
    case 'twoStep':
    case 'newDevice':
      return <CodeStep key={state.status} state={state} />;
    case 'locked':
    case 'ssoPassword':
      return <Unlock state={state} />;
    case 'sso':
      return (
        <Step title={t('account_ssoTitle')} lead={t('account_ssoLead')}>
          <Button onClick={() => send('account.cancelSignIn', {})}>{t('common_cancel')}</Button>
        </Step>
      );
    case undefined:
      return (
        problem && (
          <Step title="Keyveil" problem={problem}>
            <Button onClick={reload}>{t('common_tryAgain')}</Button>
          </Step>
        )
      );
  }
}
