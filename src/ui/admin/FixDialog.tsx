import { useId, useState } from 'preact/hooks';
import type { Organization } from '../../core/access/organization.ts';
import { tightened } from '../../core/address/saved.ts';
import { refusalOf } from '../../core/audit/plan/permit.ts';
import { stepsOf } from '../../core/audit/plan/steps.ts';
import type { Remedy } from '../../core/audit/remedies.ts';
import type { Phrase } from '../../core/problem.ts';
import { say, t } from '../../locales/t.ts';
import { BindDialog } from './devices/BindDialog.tsx';
import { FinishDialog } from './devices/DevicesView.tsx';
import { ResolveDialog } from './devices/LoginBinding.tsx';
import { ChangeDialog, type DialogProps } from './manage/ChangeDialog.tsx';
import { Sentence } from './parts.tsx';
import type { ViewProps } from './view.ts';
import { collectionName, groupName } from './words.ts';

function nameOf(organization: Organization, remedy: Remedy): Phrase {
  if (remedy.name === 'accept' || remedy.name === 'reject')
    return { key: `binding_${remedy.name}_${remedy.part}` };
  if (!('change' in remedy)) return { key: `overview_fix_${remedy.name}` };
  const { change, collectionId = null, groupId = null } = remedy;
  const params = {
    collection: collectionName(organization, collectionId),
    group: groupName(organization, groupId),
    address:
      (change.kind === 'tighten' && tightened({ uri: change.uri, match: null }, change.https)?.uri) || '',
  };
  return { key: `overview_fix_${remedy.name}`, params };
}

function whyNot({ subject, organization }: ViewProps, remedy: Remedy): string | null {
  const refusal =
    'change' in remedy && refusalOf(subject, organization, stepsOf(organization, remedy.change));
  return refusal ? say(refusal) : null;
}

export interface Fix {
  cause: Phrase;
  /** Not empty. */
  remedies: Remedy[];
}

/** The preview of a remedy, under a choice of the others. It opens on the narrowest that the reader may apply. */
export function FixDialog({ view, cause, remedies, onClose }: DialogProps & Fix) {
  const { organization } = view;
  const group = useId();
  const [chosen, choose] = useState(() => remedies.find((remedy) => !whyNot(view, remedy)) ?? remedies[0]!);
  const lead = (
    <>
      <p>
        <Sentence phrase={cause} />
      </p>
      <fieldset class="stack tight">
        <legend>{t('overview_remedies')}</legend>
        {remedies.map((remedy, at) => (
          <div key={at} class="checkbox">
            <input
              id={`${group}-${at}`}
              type="radio"
              name={group}
              checked={remedy === chosen}
              onChange={() => choose(remedy)}
            />
            <label for={`${group}-${at}`}>
              <Sentence phrase={nameOf(organization, remedy)} />
            </label>
            {whyNot(view, remedy) && <p class="field-note">{whyNot(view, remedy)}</p>}
          </div>
        ))}
      </fieldset>
    </>
  );
  const shared = { view, onClose, lead, title: t('overview_fixTitle'), verb: t('overview_apply') };

  if ('change' in chosen)
    return <ChangeDialog {...shared} change={chosen.change} denied={whyNot(view, chosen)} />;
  if (chosen.name === 'finish') return <FinishDialog {...shared} />;
  const items = organization.items.filter(({ id }) => id === chosen.itemId);
  if (chosen.name === 'bind') return <BindDialog {...shared} items={items} />;
  return (
    items[0] && (
      <ResolveDialog {...shared} item={items[0]} part={chosen.part} accept={chosen.name === 'accept'} />
    )
  );
}
