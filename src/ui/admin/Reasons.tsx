import { differencesOf } from '../../core/access/differences.ts';
import type { EffectiveAccess, Source } from '../../core/access/effective-access.ts';
import type { Member, Organization } from '../../core/access/organization.ts';
import { t } from '../../locales/t.ts';
import { Sentence } from './parts.tsx';
import { collectionName, grantName, groupName, roleName, statusName } from './words.ts';

interface Props {
  organization: Organization;
  member: Member;
  effective: EffectiveAccess;
  /** Name each grant's collection, as an item in several needs. */
  withCollections?: boolean;
}

/** Why a member has the access that they have, one grant to a line. */
export function Reasons({ organization, member, effective, withCollections }: Props) {
  const { basis, sources, adminRoute } = effective;
  const params = {
    role: roleName(member),
    status: statusName(member),
    group: groupName(organization, effective.groupId),
  };
  const unknownGroups = organization.gaps.includes('memberDetails') && organization.settings.useGroups;

  const line = ({ grant, groupId, collectionId, outcome }: Source) => (
    <li
      key={`${collectionId} ${groupId}`}
      class={outcome === 'decides' || outcome === 'merged' ? undefined : 'muted'}
    >
      <Sentence
        phrase={{
          key: `admin_source${groupId ? 'Group' : 'Direct'}${withCollections ? 'On' : ''}`,
          params: {
            grant: grantName(grant),
            group: groupName(organization, groupId),
            collection: collectionName(organization, collectionId),
          },
        }}
      />
      {outcome !== 'decides' && `; ${t(`admin_outcome_${outcome}`)}`}
    </li>
  );

  return (
    <ul class="admin-reasons plain-list">
      {basis !== 'grant' && basis !== 'merged' && (
        <li>
          <Sentence phrase={{ key: `admin_basis_${basis}`, params }} />
        </li>
      )}
      {sources.map(line)}
      {adminRoute !== 'none' && organization.server === 'bitwarden' && (
        <li>{t(`admin_route_${adminRoute}`)}</li>
      )}
      {unknownGroups && member.status === 'confirmed' && basis !== 'role' && (
        <li class="muted">{t('admin_groupsUnknown')}</li>
      )}
      {differencesOf(organization, member, effective).map((difference) => (
        <li key={difference} class="admin-difference">
          <strong>{t('admin_differs')}</strong> {t(`admin_difference_${difference}`)}
        </li>
      ))}
    </ul>
  );
}
