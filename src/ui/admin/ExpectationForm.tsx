import { useState } from 'preact/hooks';
import type { Organization } from '../../core/access/organization.ts';
import { purposeOf } from '../../core/access/reserved.ts';
import {
  type Expectation,
  EXPECTATION_ROLES,
  EXPECTATION_RULES,
  type ExpectationRule,
  type Who,
} from '../../core/audit/expectation-schema.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Select } from '../shared/Select.tsx';

function choicesOf({ groups, members }: Organization): { value: string; label: string; who: Who }[] {
  const named = (kind: 'group' | 'member', id: string, name: string) => ({
    value: `${kind} ${id}`,
    label: `${t(`admin_${kind}`)} ${name}`,
    who: { kind, id, name },
  });
  return [
    ...groups.filter(({ name }) => name).map(({ id, name }) => named('group', id, name)),
    ...EXPECTATION_ROLES.map((role) => ({
      value: role,
      label: `${t('admin_role')} ${t(`role_${role}`)}`,
      who: { kind: 'role' as const, role },
    })),
    ...members.map(({ id, email }) => named('member', id, email)),
  ];
}

interface Props {
  organization: Organization;
  onAdd: (expectation: Expectation) => void;
}

export function ExpectationForm({ organization, onAdd }: Props) {
  const [whoValue, setWho] = useState('');
  const [rule, setRule] = useState<ExpectationRule>('neverSeesPasswords');
  const [collectionId, setCollectionId] = useState('');
  const choices = choicesOf(organization);
  const chosen = choices.find(({ value }) => value === whoValue) ?? choices[0];
  const collections = organization.collections
    .filter((each) => !purposeOf(each))
    .map(({ id, name }) => ({
      id,
      name: name ?? t('admin_unreadable'),
    }));
  const collection = collections.find(({ id }) => id === collectionId) ?? null;

  function add(event: Event) {
    event.preventDefault();
    if (chosen) onAdd({ who: chosen.who, rule, collection });
  }

  return (
    <form class="admin-filters card pad" onSubmit={add}>
      <Select label={t('admin_who')} value={chosen?.value ?? ''} options={choices} onChange={setWho} />
      <Select
        label={t('admin_rule')}
        value={rule}
        options={EXPECTATION_RULES.map((value) => ({ value, label: t(`admin_choice_${value}`) }))}
        onChange={setRule}
      />
      <Select
        label={t('admin_collection')}
        value={collection?.id ?? ''}
        options={[
          { value: '', label: t('admin_allCollections') },
          ...collections.map(({ id, name }) => ({ value: id, label: name })),
        ]}
        onChange={setCollectionId}
      />
      <Button type="submit" variant="primary" icon="plus">
        {t('admin_addExpectation')}
      </Button>
    </form>
  );
}
