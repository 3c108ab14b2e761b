// What the overview and the auditor's report both say.
import type { Organization } from '../../../core/access/organization.ts';
import type { SavedUri } from '../../../core/address/saved.ts';
import { editorsOf, type AddressChange } from '../../../core/audit/review.ts';
import type { History } from '../../../core/audit/history.ts';
import type { Assessment } from '../../../core/audit/verdict.ts';
import type { Phrase } from '../../../core/problem.ts';
import { say, t } from '../../../locales/t.ts';
import { formatDate } from '../../shared/dates.ts';
import { matchName, memberName } from '../words.ts';

export function verdictReason({ verdict, defeats, expectations }: Assessment): string {
  if (verdict !== 'broken') return t(`overview_verdictWhy_${verdict}`);
  return [
    defeats > 0 ? t('overview_verdictWhy_defeated') : [],
    expectations.broken > 0 ? t('overview_verdictWhy_expectation') : [],
  ]
    .flat()
    .join(' ');
}

export interface Problems {
  /** Why the event log could not be read, or this browser's expectations. */
  log: Phrase | null;
  expectations: Phrase | null;
}

/** Each thing that could not be checked, with the tab and the list that show it, if any does. */
export function uncheckedOf({ gaps, shared }: Organization, assessment: Assessment, problems: Problems) {
  const { logins, expectations, unreadable } = assessment;
  const counted = [
    ['overview_uncheckedLogins', logins.unchecked, 'logins', 'unchecked'],
    ['overview_uncheckedExpectations', expectations.unchecked, 'expectations', null],
    ['overview_uncheckedItems', unreadable, 'items', null],
  ] as const;
  const lines: { text: string; tab?: string; list?: string | null }[] = [
    ...gaps.map((gap) => ({ text: t(`admin_gap_${gap}`) })),
    ...counted.flatMap(([key, count, tab, list]) =>
      count > 0 ? { text: t(key, { count }), tab, list } : [],
    ),
  ];
  if (problems.expectations) lines.push({ text: say(problems.expectations), tab: 'expectations' });
  if (shared?.fault) lines.push({ text: t(`admin_shared_${shared.fault}`), tab: 'expectations' });
  if (problems.log) lines.push({ text: `${t('admin_logUnread')} ${say(problems.log)}` });
  return lines;
}

export const addressText = ({ uri, match }: SavedUri): string =>
  match === null ? uri : `${uri} (${matchName(match)})`;

export function editorsText(
  organization: Organization,
  { item }: AddressChange,
  history: History | undefined,
  since: number,
) {
  const editors = editorsOf(organization, item, history?.events ?? [], since);
  const each = editors.map(
    ({ member, at }) => `${memberName(member) || t('admin_unknown')}, ${formatDate(at)}`,
  );
  return each.join('; ') || t('overview_logSilent');
}
