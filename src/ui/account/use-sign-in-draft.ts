import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { SignInDraft } from '../../background/account/messages.ts';
import { send } from '../shared/send.ts';

const EMPTY: SignInDraft = { method: 'password', server: '', email: '', clientId: '', identifier: '' };

/** The background keeps it until sign-in, because the popup closes whenever the member goes to copy something. */
export function useSignInDraft(): [SignInDraft, (change: Partial<SignInDraft>) => void] {
  const [draft, setDraft] = useState(EMPTY);
  const latest = useRef(EMPTY);
  // A draft that cannot be kept or read costs only some typing, so neither failure is shown.
  useLayoutEffect(() => {
    send('account.signInDraft', {})
      .then((kept) => {
        if (kept && latest.current === EMPTY) setDraft((latest.current = kept));
      })
      .catch(() => {});
  }, []);

  function change(changed: Partial<SignInDraft>): void {
    setDraft((latest.current = { ...latest.current, ...changed }));
    send('account.keepSignInDraft', latest.current).catch(() => {});
  }
  return [draft, change];
}
