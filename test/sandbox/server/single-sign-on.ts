import { createHash, randomUUID } from 'node:crypto';
import type { Json } from '../wire.ts';
import { Refusal, refuse, type Call, type Routes } from './routing.ts';
import type { User } from './state.ts';

const codes = new Map<string, { user: User; challenge: string | null }>();

/** The member whom the provider vouched for, if the form holds the code and its PKCE verifier. */
export function redeemCode(form: Json): User {
  const issued = codes.get(form.code);
  const challenge = createHash('sha256').update(String(form.codeverifier)).digest('base64url');
  if (issued?.challenge !== challenge) throw new Refusal({ status: 400, body: { error: 'invalid_grant' } });
  return issued.user;
}

export const singleSignOnRoutes: Routes<Call> = {
  'GET /identity/sso/prevalidate': () => ({ token: randomUUID() }),
  // There is no provider: `login_hint` names the member who would have signed in there.
  'GET /identity/connect/authorize'({ state, query }) {
    const user =
      [...state.users.values()].find(({ email }) => email === query.get('login_hint')) ??
      refuse('The provider knows no such member');
    const code = randomUUID();
    codes.set(code, { user, challenge: query.get('code_challenge') });
    const answer = new URLSearchParams({ code, state: query.get('state') ?? '' });
    throw new Refusal({ status: 302, headers: { Location: `${query.get('redirect_uri')}?${answer}` } });
  },
};
