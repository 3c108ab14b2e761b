import { CAPABILITIES } from '../../core/access/capabilities.ts';
import { decide } from '../../core/access/decide.ts';
import type { Decision } from '../../core/access/decision.ts';
import { collectionFacts, organizationFacts } from '../../core/access/facts.ts';
import { type Member, type Organization, subjectOf } from '../../core/access/organization.ts';
import type { TextKey } from '../../locales/keys.ts';
import { t } from '../../locales/t.ts';
import { Icon } from '../shared/Icon.tsx';
import { Notice } from '../shared/Notice.tsx';
import { MemberPicker } from './Picker.tsx';
import { Paged, Table } from './parts.tsx';
import type { ViewProps } from './view.ts';
import { collectionName, memberName, standingOf } from './words.ts';

/** These rules speak to the member themselves; here they are about someone else. */
const ABOUT_OTHERS: Partial<Record<Decision['rule'], TextKey>> = { rule_notMember: 'admin_notConfirmed' };

function Answer({ name, decision }: { name: string; decision: Decision }) {
  return (
    <tr>
      <th scope="row">
        <bdi>{name}</bdi>
      </th>
      <td>
        <span class={decision.allow ? 'badge tone-success' : 'badge'}>
          <Icon name={decision.allow ? 'check' : 'close'} size={12} />
          {t(decision.allow ? 'admin_yes' : 'admin_no')}
        </span>
      </td>
      <td class="muted">{t(ABOUT_OTHERS[decision.rule] ?? decision.rule)}</td>
    </tr>
  );
}

function Capabilities({ organization, member }: { organization: Organization; member: Member }) {
  const subject = subjectOf(organization, member);
  const answers = CAPABILITIES.map((capability) => ({
    name: t(`capability_${capability}`),
    decision: decide(subject, capability, organizationFacts(organization.id)),
  })).toSorted((a, b) => Number(b.decision.allow) - Number(a.decision.allow));
  const groups = organization.groups.filter(({ id }) => member.groupIds.includes(id));
  const held = [member, ...groups].flatMap(({ grants }) => grants).filter(({ grant }) => grant === 'manage');
  const managed = [...new Set(held.map(({ collectionId }) => collectionId))];
  const unread =
    organization.gaps.includes('memberDetails') &&
    member.role === 'custom' &&
    member.id !== organization.selfId;
  const columns = [t('admin_allowed'), t('admin_why')];

  return (
    <>
      <h2>
        <bdi>{memberName(member)}</bdi> <span class="badge">{standingOf(member)}</span>
      </h2>
      {unread && <Notice tone="warning">{t('admin_permissionsUnread')}</Notice>}
      {organization.server === 'vaultwarden' && member.role === 'custom' && (
        <Notice>{t('admin_customOnVaultwarden')}</Notice>
      )}
      {managed.length > 0 && (
        <Paged entries={managed} size={10}>
          {(shown) => (
            <Table label={t('admin_manageCollection')} columns={[t('admin_manageCollection'), ...columns]}>
              {shown.map((id) => (
                <Answer
                  key={id}
                  name={collectionName(organization, id)}
                  decision={decide(subject, 'editCollection', collectionFacts(organization, id, member.id))}
                />
              ))}
            </Table>
          )}
        </Paged>
      )}
      <Table label={t('admin_capability')} columns={[t('admin_capability'), ...columns]}>
        {answers.map((answer) => (
          <Answer key={answer.name} {...answer} />
        ))}
      </Table>
    </>
  );
}

export function RolesView({ organization, selectedId, go }: ViewProps) {
  return (
    <MemberPicker entries={organization.members} selectedId={selectedId} onSelect={(id) => go('roles', id)}>
      {(member) => <Capabilities organization={organization} member={member} />}
    </MemberPicker>
  );
}
