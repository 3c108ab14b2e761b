import { useState } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { memberFacts } from '../../../core/access/facts.ts';
import type { Group } from '../../../core/access/organization.ts';
import type { StepOf } from '../../../core/audit/plan/change.ts';
import { mayGrant } from '../../../core/audit/plan/permit.ts';
import { t } from '../../../locales/t.ts';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { denial } from '../../shared/denial.ts';
import { ChangeDialog, type DialogProps } from './ChangeDialog.tsx';
import { GrantChoices, GroupChoices } from './Choices.tsx';
import { collectionName, grantOn, groupName } from './names.tsx';

/** Edits a group, or without one creates it. */
export function GroupDialog({ group, ...props }: DialogProps & { group: Group | null }) {
  const { organization, subject } = props.view;
  const [step, setStep] = useState<StepOf<'group'>>({ kind: 'group', id: group?.id ?? null });
  const edit = (more: Partial<typeof step>) => setStep((old) => ({ ...old, ...more }));
  const membersUnknown = group !== null && organization.gaps.includes('memberDetails');

  return (
    <ChangeDialog
      {...props}
      title={t(group ? 'manage_editGroup' : 'manage_newGroup')}
      change={step}
      lead={group && <bdi class="manage-subject">{groupName(group)}</bdi>}
    >
      <TextField
        label={t('manage_name')}
        value={step.name ?? group?.name ?? ''}
        onInput={(name) => edit({ name })}
        required
        autofocus
      />
      {group?.accessAll && (
        <Checkbox
          label={t('manage_reachesAll')}
          hint={t('manage_accessAllRetired')}
          checked={step.accessAll ?? true}
          onChange={(keep) => edit({ accessAll: keep ? undefined : false })}
        />
      )}
      {membersUnknown && <Notice>{t('manage_groupMembersUnread')}</Notice>}
      <GroupChoices
        legend={t('manage_members')}
        searchLabel={t('manage_searchMembers')}
        choices={organization.members.map(({ id, email, groupIds }) => {
          const stored = group !== null && groupIds.includes(group.id);
          const mayJoin = () => decide(subject, 'changeGroups', memberFacts(organization, id));
          return { id, name: email, stored, describe: () => ({ denied: stored ? null : denial(mayJoin()) }) };
        })}
        edits={step.members}
        onChange={(members) => edit({ members })}
      />
      <GrantChoices
        legend={t('manage_collections')}
        searchLabel={t('manage_searchCollections')}
        choices={organization.collections.map((collection) => ({
          id: collection.id,
          name: collectionName(collection),
          stored: grantOn(group, collection.id),
          describe: () => ({ denied: denial(mayGrant(subject, organization, step, collection.id)) }),
        }))}
        edits={step.grants}
        onChange={(grants) => edit({ grants })}
      />
    </ChangeDialog>
  );
}
