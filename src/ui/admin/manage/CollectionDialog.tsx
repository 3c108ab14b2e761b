import { useState } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { organizationFacts } from '../../../core/access/facts.ts';
import type { Collection, Member } from '../../../core/access/organization.ts';
import type { StepOf } from '../../../core/audit/plan/change.ts';
import { ambiguousGroups } from '../../../core/audit/plan/validate.ts';
import { t } from '../../../locales/t.ts';
import { TextField } from '../../shared/TextField.tsx';
import { ChangeDialog, type DialogProps } from './ChangeDialog.tsx';
import { GrantChoices } from './Choices.tsx';
import { collectionName, grantOn, groupName } from './names.tsx';

/** Edits a collection, or without one creates it. */
export function CollectionDialog({ collection, ...props }: DialogProps & { collection: Collection | null }) {
  const { organization, subject } = props.view;
  const { server, members, groups, settings, selfId } = organization;
  const [step, setStep] = useState((): StepOf<'collection'> => {
    if (collection) return { kind: 'collection', id: collection.id };
    // Whoever cannot edit every collection would otherwise be locked out of the one they just made.
    const keepsControl = decide(subject, 'editAnyCollection', organizationFacts(organization.id)).allow;
    return { kind: 'collection', id: null, members: keepsControl ? {} : { [selfId]: 'manage' } };
  });
  const edit = (more: Partial<typeof step>) => setStep((old) => ({ ...old, ...more }));
  const ambiguous = ambiguousGroups(organization, step.id);
  const describe = ({ accessAll, status }: Member) => ({
    denied: server === 'vaultwarden' && accessAll ? t('manage_roleReachesAll') : null,
    hint: status && status !== 'confirmed' && t(`status_${status}`),
  });

  return (
    <ChangeDialog
      {...props}
      title={t(collection ? 'manage_editCollection' : 'manage_newCollection')}
      change={step}
      lead={collection && <bdi class="manage-subject">{collectionName(collection)}</bdi>}
    >
      <TextField
        label={t('manage_name')}
        hint={t('manage_nestingHint')}
        value={step.name ?? collection?.name ?? ''}
        onInput={(name) => edit({ name })}
        required
        autofocus
      />
      {settings.useGroups && (
        <GrantChoices
          legend={t('manage_groups')}
          searchLabel={t('manage_searchGroups')}
          choices={groups.map((group) => ({
            id: group.id,
            name: groupName(group),
            stored: ambiguous.includes(group) ? 'unknown' : grantOn(group, collection?.id),
            describe: () => ({
              hint: ambiguous.includes(group)
                ? t('manage_ambiguousGrant')
                : group.accessAll && t('manage_reachesAll'),
            }),
          }))}
          edits={step.groups}
          onChange={(edits) => edit({ groups: edits })}
        />
      )}
      <GrantChoices
        legend={t('manage_members')}
        searchLabel={t('manage_searchMembers')}
        choices={members.map((member) => ({
          id: member.id,
          name: member.email,
          stored: grantOn(member, collection?.id),
          describe: () => describe(member),
        }))}
        edits={step.members}
        onChange={(edits) => edit({ members: edits })}
      />
      <TextField
        label={t('manage_externalId')}
        value={step.externalId ?? collection?.externalId ?? ''}
        onInput={(externalId) => edit({ externalId })}
      />
    </ChangeDialog>
  );
}
