import { useState } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { memberFacts } from '../../../core/access/facts.ts';
import type { MemberStatus } from '../../../core/access/model.ts';
import type { Member } from '../../../core/access/organization.ts';
import { MEMBER_ACTIONS } from '../../../core/audit/plan/permit.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Tabs } from '../../shared/Tabs.tsx';
import { denial } from '../../shared/denial.ts';
import { MemberLabel } from '../parts.tsx';
import type { ViewProps } from '../view.ts';
import { ChangeDialog, type DialogProps } from './ChangeDialog.tsx';
import { ConfirmDialog } from './ConfirmDialog.tsx';
import { ListTable, RowButton } from './ListTable.tsx';
import { MemberDialog } from './MemberDialog.tsx';
import { WebVaultLinks } from './WebVaultLinks.tsx';
import { groupName, memberText, Names } from './names.tsx';
import { useShortList } from './use-short-list.tsx';

const FILTERS = ['all', 'invited', 'accepted', 'revoked'] as const;
const TONES: Partial<Record<MemberStatus, string>> = {
  invited: 'info',
  accepted: 'warning',
  revoked: 'danger',
};
const ACTIONS = { ...MEMBER_ACTIONS, edit: 'editMember' } as const;
type Action = keyof typeof ACTIONS;

function actionsOn({ status }: Member): Action[] {
  const next: Action[] = status === 'accepted' ? ['confirm'] : status === 'invited' ? ['reinvite'] : [];
  return [...next, 'edit', status === 'revoked' ? 'restore' : 'revoke', 'remove'];
}

function StatusDialog({
  kind,
  member,
  ...props
}: DialogProps & { kind: Exclude<Action, 'edit' | 'confirm'>; member: Member }) {
  return (
    <ChangeDialog
      {...props}
      title={t(`manage_${kind}Title`)}
      verb={t(`manage_${kind}`)}
      danger={kind === 'revoke' || kind === 'remove'}
      change={{ kind, id: member.id }}
      lead={
        <>
          <MemberLabel member={member} />
          <p>{t(`manage_${kind}Note`)}</p>
        </>
      }
    />
  );
}

export function MembersTab(view: ViewProps) {
  const { organization, subject } = view;
  const { members, groups, settings, gaps } = organization;
  const [filter, setFilter] = useState<(typeof FILTERS)[number]>('all');
  const [open, setOpen] = useState<{ action: Action; member: Member } | 'invite' | null>(null);
  const under = (tab: typeof filter) => members.filter(({ status }) => tab === 'all' || status === tab);
  const list = useShortList(under(filter), memberText, t('manage_searchMembers'));
  const denied = (action: Action, { id }: Member) =>
    denial(decide(subject, ACTIONS[action], memberFacts(organization, id)));
  const invitation = memberFacts(organization, null, { role: 'user', permissions: [] });
  const showGroups = settings.useGroups && !gaps.includes('memberDetails');

  function dialog() {
    const props = { view, onClose: () => setOpen(null) };
    if (open === null || open === 'invite') return open && <MemberDialog {...props} member={null} />;
    const member = members.find(({ id }) => id === open.member.id) ?? open.member;
    if (open.action === 'confirm') return <ConfirmDialog {...props} member={member} />;
    if (open.action !== 'edit') return <StatusDialog {...props} kind={open.action} member={member} />;
    const action = member.status === 'revoked' ? 'restore' : 'revoke';
    const offer = (
      <Button denied={denied(action, member)} onClick={() => setOpen({ action, member })}>
        {t(`manage_${action}Title`)}
      </Button>
    );
    return <MemberDialog {...props} member={member} actions={offer} />;
  }

  const tabs = FILTERS.map((id) => ({
    id,
    label: (
      <>
        {t(id === 'all' ? 'manage_all' : `status_${id}`)}{' '}
        <span class="badge" aria-hidden="true">
          {under(id).length}
        </span>
      </>
    ),
  }));
  return (
    <div class="stack">
      <div class="manage-bar">
        {list.search}
        <Button
          variant="primary"
          icon="plus"
          denied={denial(decide(subject, 'invite', invitation))}
          onClick={() => setOpen('invite')}
        >
          {t('manage_inviteMembers')}
        </Button>
      </div>
      <Tabs label={t('manage_status')} tabs={tabs} selected={filter} onSelect={setFilter}>
        <ListTable
          label={t('manage_members')}
          columns={[
            t('manage_name'),
            t('manage_role'),
            t('manage_status'),
            ...(showGroups ? [t('manage_groups')] : []),
          ]}
          actions
          rest={list.rest}
        >
          {list.rows.map((member) => (
            <tr key={member.id}>
              <th scope="row">
                <MemberLabel member={member} />
              </th>
              <td>{member.role && t(`role_${member.role}`)}</td>
              <td>
                {member.status && (
                  <span class={`badge tone-${TONES[member.status] ?? 'plain'}`}>
                    {t(`status_${member.status}`)}
                  </span>
                )}
              </td>
              {showGroups && (
                <td>
                  <Names names={groups.filter(({ id }) => member.groupIds.includes(id)).map(groupName)} />
                </td>
              )}
              <td>
                <div class="row end">
                  {actionsOn(member).map((action) => (
                    <RowButton
                      // Revoke turns into Restore in place, and keeps the focus.
                      key={action === 'restore' ? 'revoke' : action}
                      verb={t(`manage_${action}`)}
                      name={member.email}
                      denied={denied(action, member)}
                      onClick={() => setOpen({ action, member })}
                    />
                  ))}
                </div>
              </td>
            </tr>
          ))}
        </ListTable>
      </Tabs>
      <WebVaultLinks {...view} />
      {dialog()}
    </div>
  );
}
