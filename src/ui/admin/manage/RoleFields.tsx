import { decide } from '../../../core/access/decide.ts';
import { memberFacts } from '../../../core/access/facts.ts';
import type { RoleChoice } from '../../../core/access/member-rules.ts';
import { type Permission, PERMISSIONS, type Role } from '../../../core/access/model.ts';
import type { Member } from '../../../core/access/organization.ts';
import { COLLECTION_PERMISSIONS } from '../../../core/access/roles.ts';
import { ASSIGNABLE_ROLES, type StepOf } from '../../../core/audit/plan/change.ts';
import { t } from '../../../locales/t.ts';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Select } from '../../shared/Select.tsx';
import { denial } from '../../shared/denial.ts';
import type { ViewProps } from '../view.ts';

interface Props {
  view: ViewProps;
  /** Null for an invitation. */
  memberId: string | null;
  draft: Member;
  onChange: (edits: Pick<StepOf<'member'>, 'role' | 'permissions'>) => void;
}

export function RoleFields({ view: { subject, organization }, memberId, draft, onChange }: Props) {
  const ask = (next: RoleChoice) =>
    denial(decide(subject, memberId ? 'editMember' : 'invite', memberFacts(organization, memberId, next)));
  const roles = ASSIGNABLE_ROLES.map((role) => ({ role, denied: ask({ role, permissions: [] }) }));
  const reasons = new Set(roles.flatMap(({ denied }) => denied ?? []));
  const assignable = roles.some(({ role }) => role === draft.role);
  const options = [
    ...(assignable ? [] : [{ value: draft.role, label: draft.role ? t(`role_${draft.role}`) : '?' }]),
    ...roles.map(({ role, denied }) => ({
      value: role,
      label: t(`role_${role}`),
      disabled: denied !== null,
    })),
  ];

  function permissionBox(label: string, covered: readonly Permission[]) {
    const others = draft.permissions.filter((held) => !covered.includes(held));
    const checked = covered.every((permission) => draft.permissions.includes(permission));
    return (
      <Checkbox
        key={label}
        label={label}
        checked={checked}
        denied={checked ? null : ask({ role: 'custom', permissions: [...covered] })}
        onChange={(on) => onChange({ permissions: on ? [...others, ...covered] : others })}
      />
    );
  }

  return (
    <>
      <Select<Role | null>
        label={t('manage_role')}
        value={draft.role}
        options={options}
        hint={[...reasons].join(' ')}
        onChange={(chosen) => onChange({ role: ASSIGNABLE_ROLES.find((role) => role === chosen) })}
      />
      {draft.role === 'custom' && (
        <fieldset>
          <legend>{t('manage_permissions')}</legend>
          <div class="manage-columns">
            {permissionBox(t('manage_allCollections'), COLLECTION_PERMISSIONS)}
            {subject.server === 'bitwarden' &&
              PERMISSIONS.map((permission) => permissionBox(t(`manage_may_${permission}`), [permission]))}
          </div>
          {subject.server === 'vaultwarden' && <p class="field-note">{t('rule_permissionsDropped')}</p>}
        </fieldset>
      )}
    </>
  );
}
