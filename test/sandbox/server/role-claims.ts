// The official server takes a member's role from their token, not from its database (CurrentContext.cs).
import { ROLE, type Json } from '../wire.ts';
import { membershipsOf } from './access.ts';
import { Refusal, type UserCall } from './routing.ts';
import type { State, User } from './state.ts';

/** From the fewest rights to the most. */
const CLAIMS = [
  [ROLE.user, 'orguser'],
  [ROLE.custom, 'orgcustom'],
  [ROLE.admin, 'orgadmin'],
  [ROLE.owner, 'orgowner'],
] as const;

/** The ids of the member's organisations, under the name of their role in each. */
export function roleClaims(state: State, user: User): Json {
  const memberships = membershipsOf(state, user);
  return Object.fromEntries(
    CLAIMS.map(([role, claim]) => [
      claim,
      memberships.filter(({ type }) => type === role).map(({ organization }) => organization.id),
    ]),
  );
}

/** Refuses a token from before the member joined or was promoted. The real server may also answer in part. */
export function requireClaimedRole({ state, user, params, body }: UserCall, claims: Json): void {
  const organizationId = params.org ?? body?.cipher?.organizationId;
  const rankIn = (held: Json) => CLAIMS.findIndex(([, claim]) => held[claim].includes(organizationId));
  if (rankIn(claims) < rankIn(roleClaims(state, user))) throw new Refusal({ status: 403, body: '' });
}
