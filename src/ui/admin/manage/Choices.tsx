import type { ComponentChildren } from 'preact';
import { type Grant, GRANTS } from '../../../core/access/model.ts';
import type { GrantEdits, GroupEdits } from '../../../core/audit/plan/change.ts';
import { t } from '../../../locales/t.ts';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Select } from '../../shared/Select.tsx';
import { useShortList } from './use-short-list.tsx';

interface Choice<Value> {
  id: string;
  name: string;
  /** As the server has it. */
  stored: Value;
  /** Worked out only for the rows on screen, since an organisation can have thousands. */
  describe?: () => { denied?: string | null; hint?: ComponentChildren };
}

interface Props<Value, Edits> {
  legend: string;
  searchLabel: string;
  choices: Choice<Value>[];
  edits: Edits | undefined;
  onChange: (edits: Edits) => void;
}

const SHOWN = 12;

/** An edit back to what is stored is no edit. */
function withEdit<Value>(edits: Record<string, Value> = {}, id: string, value: Value, stored: unknown) {
  const { [id]: _earlier, ...others } = edits;
  return value === stored ? others : { ...others, [id]: value };
}

function ChoiceList<Value>(
  props: Pick<Props<Value, never>, 'legend' | 'searchLabel' | 'choices'> & {
    row: (choice: Choice<Value>) => ComponentChildren;
  },
) {
  // By what is stored, so that a row does not jump away while it is being changed.
  const heldFirst = props.choices.toSorted((a, b) => Number(Boolean(b.stored)) - Number(Boolean(a.stored)));
  const list = useShortList(heldFirst, ({ name }) => name, props.searchLabel, SHOWN);
  return (
    <fieldset class="manage-choices">
      <legend>{props.legend}</legend>
      {props.choices.length > SHOWN && list.search}
      <ul class="plain-list">
        {list.rows.map((choice) => (
          <li key={choice.id}>{props.row(choice)}</li>
        ))}
      </ul>
      {list.rest}
    </fieldset>
  );
}

/** A stored value of `unknown` has to be chosen afresh. */
export function GrantChoices({ edits, onChange, ...list }: Props<Grant | 'unknown' | null, GrantEdits>) {
  const options = [
    { value: null, label: t('manage_noGrant') },
    ...GRANTS.map((grant) => ({ value: grant, label: t(`grant_${grant}`) })),
  ];
  const unknown = { value: 'unknown', label: t('manage_chooseGrant'), disabled: true } as const;
  return (
    <ChoiceList
      {...list}
      row={({ id, name, stored, describe }) => {
        const { denied, hint } = describe?.() ?? {};
        return (
          <>
            <Select<Grant | 'unknown' | null>
              label={name}
              value={edits?.[id] === undefined ? stored : edits[id]}
              options={stored === 'unknown' ? [unknown, ...options] : options}
              onChange={(grant) => grant !== 'unknown' && onChange(withEdit(edits, id, grant, stored))}
              denied={denied}
              hint={hint}
            />
            {denied && hint && <p class="field-note">{hint}</p>}
          </>
        );
      }}
    />
  );
}

export function GroupChoices({ edits, onChange, ...list }: Props<boolean, GroupEdits>) {
  return (
    <ChoiceList
      {...list}
      row={({ id, name, stored, describe }) => (
        <Checkbox
          label={<bdi>{name}</bdi>}
          checked={edits?.[id] ?? stored}
          onChange={(joins) => onChange(withEdit(edits, id, joins, stored))}
          {...describe?.()}
        />
      )}
    />
  );
}
