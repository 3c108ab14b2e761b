import type { Organization } from '../../core/access/organization.ts';
import type { Expectation, Who } from '../../core/audit/expectation-schema.ts';
import type { Phrase } from '../../core/problem.ts';
import { t } from '../../locales/t.ts';

function nameOf({ groups, members }: Organization, who: Who): string {
  if (who.kind === 'role') return t(`role_${who.role}`);
  const current =
    who.kind === 'group'
      ? groups.find(({ id }) => id === who.id)?.name
      : members.find(({ id }) => id === who.id)?.email;
  return current || who.name;
}

/** A rule as a sentence, with today's names where what it names still exists. */
export function expectationPhrase(
  organization: Organization,
  { who, rule, collection }: Expectation,
): Phrase {
  const current = organization.collections.find(({ id }) => id === collection?.id)?.name;
  const where = collection
    ? (current ?? collection.name)
    : t(rule.startsWith('never') ? 'admin_anyCollection' : 'admin_everyCollection');
  const params = { kind: t(`admin_${who.kind}`), who: nameOf(organization, who), where };
  return { key: `admin_expect_${rule}`, params };
}
