import { useId } from 'preact/hooks';
import type { NewPasswordBox } from '../../../background/save/messages.ts';
import type { Subject } from '../../../core/access/model.ts';
import { makePassphrase, makePassword } from '../../../core/generator/generate.ts';
import { conform, DEFAULT_RECIPE, demandsOn } from '../../../core/generator/recipe.ts';
import { t } from '../../../locales/t.ts';
import { loadWordList } from '../../../platform/word-list.ts';
import { Button } from '../../shared/Button.tsx';
import { Dialog } from '../../shared/Dialog.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { send } from '../../shared/send.ts';
import { toast } from '../../shared/toast.ts';
import { useAction } from '../../shared/use-action.ts';
import { useAnswer } from '../../shared/use-ask.ts';
import { prompt } from '../prompts.tsx';
import { isToolbarPopup } from '../target-tab.ts';

interface Props {
  tabId: number;
  box: NewPasswordBox;
  subject: Subject;
}

/** No longer than the box allows, unless the organisation's policy demands it. */
async function generate(subject: Subject, { maxLength }: NewPasswordBox): Promise<string> {
  const length = Math.min(DEFAULT_RECIPE.length, maxLength > 0 ? maxLength : Infinity);
  const recipe = conform({ ...DEFAULT_RECIPE, length }, demandsOn(subject));
  return recipe.kind === 'password' ? makePassword(recipe) : makePassphrase(recipe, await loadWordList());
}

/** For a site with rules of its own. Null when the member cancels. */
async function askWithOptions(subject: Subject): Promise<string | null> {
  const { Generator } = await import('../editor/Generator.tsx');
  return prompt((answer) => (
    <Dialog title={t('edit_generator')} onClose={() => answer(null)}>
      <Generator
        subject={subject}
        actions={(made) => (
          <>
            <Button onClick={() => answer(null)}>{t('common_cancel')}</Button>
            <Button variant="primary" onClick={() => answer(made)}>
              {t('edit_useGenerated')}
            </Button>
          </>
        )}
      />
    </Dialog>
  ));
}

export function NewPassword({ tabId, box, subject }: Props) {
  const titleId = useId();
  const action = useAction();
  const made = useAnswer(`${box.origin} ${box.maxLength}`, () => generate(subject, box), []);

  async function put(password: string | null | undefined) {
    if (!password) return;
    await send('save.putGenerated', { tabId, origin: box.origin, password });
    if (isToolbarPopup()) window.close();
    else toast(t('popup_filled'));
  }

  return (
    <section class="offer card pad stack" aria-labelledby={titleId}>
      <div>
        <h2 id={titleId}>{t('save_newPasswordTitle')}</h2>
        <bdi class="muted">{new URL(box.origin).host}</bdi>
      </div>
      <output class="mono" aria-label={t('edit_generated')}>
        {made.value}
      </output>
      <ProblemNotice problem={action.problem ?? made.problem} />
      <div class="row wrap">
        <Button variant="primary" compact onClick={() => action.run(() => put(made.value))}>
          {t('save_useGenerated')}
        </Button>
        <Button compact onClick={() => action.run(async () => put(await askWithOptions(subject)))}>
          {t('save_options')}
        </Button>
      </div>
    </section>
  );
}
