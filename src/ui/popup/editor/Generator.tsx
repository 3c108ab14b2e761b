import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Subject } from '../../../core/access/model.ts';
import { makePassphrase, makePassword } from '../../../core/generator/generate.ts';
import {
  conform,
  DEFAULT_RECIPE,
  type Demands,
  demandsOn,
  MAX,
  type Recipe,
} from '../../../core/generator/recipe.ts';
import { sayError, t } from '../../../locales/t.ts';
import { loadWordList } from '../../../platform/word-list.ts';
import { Button } from '../../shared/Button.tsx';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Dialog } from '../../shared/Dialog.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { Select } from '../../shared/Select.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { capitalized } from '../../shared/item-labels.ts';
import { send } from '../../shared/send.ts';
import { toast } from '../../shared/toast.ts';
import { useAnswer } from '../../shared/use-ask.ts';
import { prompt } from '../prompts.tsx';
import './editor.css';

type Flag = 'upper' | 'lower' | 'digits' | 'symbols' | 'capitalize' | 'includeNumber';

interface OptionsProps {
  wish: Recipe;
  recipe: Recipe;
  demands: Demands;
  onChange: (change: Partial<Recipe>) => void;
}

function Options({ wish, recipe, demands, onChange }: OptionsProps) {
  const flag = (name: Flag) => (
    <Checkbox
      label={t(`edit_use${capitalized(name)}`)}
      checked={recipe[name]}
      denied={demands[name] ? t('edit_byPolicy') : null}
      onChange={(on) => onChange({ [name]: on })}
    />
  );
  // The input shows the wish, so that "1" on the way to "16" is not corrected under the member's fingers.
  const number = (name: keyof typeof MAX) => (
    <TextField
      label={t(`edit_${name}`)}
      type="number"
      min={demands[name]}
      max={MAX[name]}
      value={Number.isNaN(wish[name]) ? '' : String(wish[name])}
      hint={wish[name] !== recipe[name] && t('edit_adjustedTo', { number: recipe[name] })}
      onInput={(text) => onChange({ [name]: Number.parseInt(text) })}
    />
  );
  if (recipe.kind === 'passphrase') {
    return (
      <div class="options">
        {number('words')}
        <TextField
          label={t('edit_separator')}
          value={wish.separator}
          onInput={(text) => onChange({ separator: Array.from(text).at(-1) ?? '' })}
        />
        {flag('capitalize')}
        {flag('includeNumber')}
      </div>
    );
  }
  return (
    <>
      {number('length')}
      <div class="options">
        {flag('upper')}
        {flag('lower')}
        {flag('digits')}
        {flag('symbols')}
        {recipe.digits && number('minDigits')}
        {recipe.symbols && number('minSymbols')}
      </div>
      <Checkbox
        label={t('edit_avoidAmbiguous')}
        checked={recipe.avoidAmbiguous}
        onChange={(avoidAmbiguous) => onChange({ avoidAmbiguous })}
      />
    </>
  );
}

/** Puts a password that the member takes away in the generator's history. */
async function keep(text: string): Promise<void> {
  await send('edit.keepGenerated', { text }).catch((error) => toast(sayError(error)));
}

/** `actions` are the buttons that do something with the result. `onKept` follows a copy made by hand. */
export function Generator({
  subject,
  actions,
  onKept,
}: {
  subject: Subject;
  actions: (made: string) => ComponentChildren;
  onKept?: () => void;
}) {
  const demands = demandsOn(subject);
  const [wish, setWish] = useState(() => conform(DEFAULT_RECIPE, demands));
  const recipe = conform(wish, demands);
  const words = useAnswer(recipe.kind === 'passphrase' ? 'words' : null, loadWordList, []);
  const made = useMemo(
    () =>
      recipe.kind === 'password'
        ? makePassword(recipe)
        : words.value
          ? makePassphrase(recipe, words.value)
          : '',
    [wish, words.value, JSON.stringify(demands)],
  );
  const onChange = (change: Partial<Recipe>) => setWish({ ...wish, ...change });
  return (
    <>
      <ProblemNotice problem={words.problem} />
      <div class="made row">
        <output class="grow mono" aria-label={t('edit_generated')} onCopy={() => keep(made).then(onKept)}>
          {made}
        </output>
        <Button variant="quiet" icon="sync" label={t('edit_generateAnother')} onClick={() => onChange({})} />
      </div>
      <div class="row wrap end">{actions(made)}</div>
      <Select
        label={t('edit_type')}
        value={recipe.kind}
        options={(['password', 'passphrase'] as const).map((value) => ({ value, label: t(`edit_${value}`) }))}
        hint={demands.byPolicy && t('edit_generatorPolicy')}
        denied={demands.kind && t('edit_byPolicy')}
        onChange={(kind) => onChange({ kind })}
      />
      <Options wish={wish} recipe={recipe} demands={demands} onChange={onChange} />
    </>
  );
}

/** Null when the member cancels. */
export function askGenerator(subject: Subject): Promise<string | null> {
  return prompt((answer) => (
    <Dialog title={t('edit_generator')} onClose={() => answer(null)}>
      <Generator
        subject={subject}
        actions={(made) => (
          <>
            <Button onClick={() => answer(null)}>{t('common_cancel')}</Button>
            <Button variant="primary" onClick={() => keep(made).then(() => answer(made))}>
              {t('edit_useGenerated')}
            </Button>
          </>
        )}
      />
    </Dialog>
  ));
}
