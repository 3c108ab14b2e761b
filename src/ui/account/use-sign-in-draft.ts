import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { memorise, recall } from '../../platform/session-store.ts';

/** What is typed on the sign-in screen, secrets aside. */
export interface SignInDraft {
  method: 'password' | 'apiKey' | 'sso';
  server: string;
  email: string;
  clientId: string;
  identifier: string;
}

const DRAFT = 'account.draft';
const EMPTY: SignInDraft = { method: 'password', server: '', email: '', clientId: '', identifier: '' };

/** Kept in session memory until sign-in, because the popup closes whenever the member goes to copy something. */
export function useSignInDraft(): [SignInDraft, (change: Partial<SignInDraft>) => void] {
  const [draft, setDraft] = useState(EMPTY);
  const latest = useRef(EMPTY);
  useLayoutEffect(() => {
    void recall<SignInDraft>(DRAFT).then((kept) => {
      if (kept && latest.current === EMPTY) setDraft((latest.current = kept));
    });
  }, []);

  function change(changed: Partial<SignInDraft>): void {
    setDraft((latest.current = { ...latest.current, ...changed }));
    void memorise(DRAFT, latest.current);
  }
  return [draft, change];
}
