// The admin's question, "does the restriction hold?", from what the other checks have found.
import type { Engine } from '../access/engine.ts';
import type { Organization } from '../access/organization.ts';
import type { LoggedEvent } from '../server/organization.ts';
import { protectionOf, restrictedCollections, restrictedLogins } from './binding.ts';
import type { Verdict } from './expectations.ts';
import type { Finding } from './findings.ts';
import { exposureOf, isDue, revokedAt } from './leavers.ts';

/** From worst to best. A restricted login is in the first that applies. `unchecked`: bound, and not opened here. */
export const LOGIN_STATES = ['defeated', 'readable', 'unchecked', 'protected'] as const;
export type LoginState = (typeof LOGIN_STATES)[number];

/** By position, each login that is restricted for someone. */
export function loginStates(engine: Engine, findings: Finding[]): Map<number, LoginState> {
  const defeated = new Set(findings.flatMap(({ kind, items }) => (kind === 'defeated' ? items : [])));
  const states = {
    notBound: 'readable',
    exposed: 'readable',
    unopened: 'unchecked',
    protected: 'protected',
  } as const;
  return new Map(
    restrictedLogins(engine).map((at) => [
      at,
      defeated.has(at) ? 'defeated' : states[protectionOf(engine.organization.items[at]!)],
    ]),
  );
}

export interface Assessment {
  /**
   * `broken`: a grant or an expectation fails. `unsure`: nothing is seen to fail, but part of the organisation is
   * not seen. `inKeyveil`: it holds here, but not against every other client. `unused`: no grant hides a password.
   */
  verdict: 'broken' | 'unsure' | 'inKeyveil' | 'holds' | 'unused';
  logins: Record<LoginState, number>;
  /** How many restrictions are defeated for an item with a secret, of whatever type. */
  defeats: number;
  expectations: Record<'broken' | 'unchecked', number>;
  /** The items that do not decrypt, and so may hold anything. */
  unreadable: number;
}

/** With these, a device that nobody approved may open what is bound. */
const UNDERMINES_BINDING: Finding['kind'][] = ['recordEditor', 'leftDevice'];

export function assess(engine: Engine, findings: Finding[], verdicts: Verdict[]): Assessment {
  const { gaps, items, binding } = engine.organization;
  const logins = { defeated: 0, readable: 0, unchecked: 0, protected: 0 };
  for (const state of loginStates(engine, findings).values()) logins[state]++;
  const defeats = findings.filter((each) => each.kind === 'defeated' && each.items.length > 0).length;
  const count = (...states: Verdict['state'][]) =>
    verdicts.filter(({ state }) => states.includes(state)).length;
  const expectations = { broken: count('broken'), unchecked: count('unverified', 'orphaned') };

  function verdict(): Assessment['verdict'] {
    if (defeats > 0 || expectations.broken > 0) return 'broken';
    if (gaps.some((gap) => gap !== 'storedGrants')) return 'unsure';
    if (restrictedCollections(engine).size === 0) return 'unused';
    const undermined =
      binding?.fault || binding?.keyDue || findings.some(({ kind }) => UNDERMINES_BINDING.includes(kind));
    return logins.protected > 0 && logins.readable + logins.unchecked === 0 && !undermined
      ? 'holds'
      : 'inKeyveil';
  }

  const unreadable = items.filter(({ condition }) => condition === 'broken').length;
  return { verdict: verdict(), logins, defeats, expectations, unreadable };
}

/** How many items a revoked member could reach, and have not had their secrets changed since. */
export function dueAfterLeavers(organization: Organization, events: LoggedEvent[]): number {
  const leavers = organization.members.filter(({ status }) => status === 'revoked');
  const due = leavers.flatMap((member) =>
    exposureOf(organization, member, revokedAt(member, events)).filter(isDue),
  );
  return new Set(due.map(({ item }) => item.id)).size;
}
