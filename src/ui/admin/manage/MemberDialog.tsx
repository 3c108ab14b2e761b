import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { memberFacts } from '../../../core/access/facts.ts';
import type { Group, Member } from '../../../core/access/organization.ts';
import { editedMember } from '../../../core/audit/plan/apply.ts';
import { parseEmails, type StepOf } from '../../../core/audit/plan/change.ts';
import { mayGrant } from '../../../core/audit/plan/permit.ts';
import { t } from '../../../locales/t.ts';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { denial } from '../../shared/denial.ts';
import { MemberLabel, Sentence } from '../parts.tsx';
import { ChangeDialog, type DialogProps } from './ChangeDialog.tsx';
import { GrantChoices, GroupChoices } from './Choices.tsx';
import { RoleFields } from './RoleFields.tsx';
import { collectionName, grantOn, groupName } from './names.tsx';

type Edits = Omit<StepOf<'member'>, 'kind' | 'id'>;

/** What the member's groups give on a collection, and whether a direct grant displaces it. */
function throughGroups(groups: Group[], collectionId: string, overridden: boolean): ComponentChildren {
  const lines = groups.flatMap((group) => {
    const grant = grantOn(group, collectionId);
    if (!grant) return [];
    const params = { grant: t(`grant_${grant}`), group: groupName(group) };
    return (
      <span key={group.id} class="manage-line">
        <Sentence phrase={{ key: overridden ? 'manage_overridden' : 'manage_throughGroup', params }} />
      </span>
    );
  });
  return lines.length > 0 ? lines : null;
}

/** Edits a member, or without one invites. */
export function MemberDialog(props: DialogProps & { member: Member | null; actions?: ComponentChildren }) {
  const { view, member } = props;
  const { organization, subject } = view;
  const { settings, groups, collections } = organization;
  const [emails, setEmails] = useState('');
  const [edits, setEdits] = useState<Edits>({});
  const edit = (more: Edits) => setEdits((old) => ({ ...old, ...more }));
  const step: StepOf<'invite' | 'member'> = member
    ? { kind: 'member', id: member.id, ...edits }
    : { kind: 'invite', emails: parseEmails(emails), ...edits };
  const draft = editedMember(organization, step);
  const joined = groups.filter(({ id }) => draft.groupIds.includes(id));
  const groupsDenied = denial(decide(subject, 'changeGroups', memberFacts(organization, member?.id ?? null)));
  const reachesAll = organization.server === 'vaultwarden' && draft.accessAll;

  return (
    <ChangeDialog
      {...props}
      title={t(member ? 'manage_editMember' : 'manage_inviteMembers')}
      verb={member ? undefined : t('manage_sendInvitation')}
      change={step}
      lead={member && <MemberLabel member={member} />}
    >
      {!member && (
        <TextField
          label={t('manage_emails')}
          hint={t('manage_emailsHint')}
          rows={2}
          value={emails}
          onInput={setEmails}
          autofocus
        />
      )}
      <RoleFields view={view} memberId={member?.id ?? null} draft={draft} onChange={edit} />
      {member?.accessAll && !draft.accessAll && member.role === draft.role && member.role !== 'custom' && (
        <Notice tone="warning">{t('manage_accessAllEnds')}</Notice>
      )}
      {settings.useGroups && (
        <GroupChoices
          legend={t('manage_groups')}
          searchLabel={t('manage_searchGroups')}
          choices={groups.map((group) => ({
            id: group.id,
            name: groupName(group),
            stored: member?.groupIds.includes(group.id) ?? false,
            describe: () => ({ denied: groupsDenied, hint: group.accessAll && t('manage_reachesAll') }),
          }))}
          edits={edits.groups}
          onChange={(changed) => edit({ groups: changed })}
        />
      )}
      {reachesAll ? (
        <Notice>{t('manage_roleReachesAll')}</Notice>
      ) : (
        <GrantChoices
          legend={t('manage_collections')}
          searchLabel={t('manage_searchCollections')}
          choices={collections.map((collection) => ({
            id: collection.id,
            name: collectionName(collection),
            stored: grantOn(member, collection.id),
            describe: () => ({
              denied: denial(mayGrant(subject, organization, step, collection.id)),
              hint: throughGroups(joined, collection.id, grantOn(draft, collection.id) !== null),
            }),
          }))}
          edits={edits.grants}
          onChange={(grants) => edit({ grants })}
        />
      )}
      {settings.useSecretsManager && (
        <Checkbox
          label={t('manage_secretsManager')}
          checked={draft.accessSecretsManager}
          onChange={(accessSecretsManager) => edit({ accessSecretsManager })}
        />
      )}
      {member?.externalId && (
        <TextField
          label={t('manage_externalId')}
          value={member.externalId}
          onInput={() => {}}
          denied={t('manage_externalIdFixed')}
        />
      )}
    </ChangeDialog>
  );
}
