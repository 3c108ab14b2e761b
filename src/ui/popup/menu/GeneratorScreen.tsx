import { useState } from 'preact/hooks';
import type { Generated } from '../../../background/edit/generator-history.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { DetailRow } from '../../shared/DetailRow.tsx';
import { MASK } from '../../shared/FieldDetail.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { formatDate } from '../../shared/dates.ts';
import { capitalized, fieldNoun } from '../../shared/item-labels.ts';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { Screen } from '../Screen.tsx';
import { Generator } from '../editor/Generator.tsx';
import { confirm } from '../prompts.tsx';
import type { ScreenProps } from '../route.ts';
import { reportCopied } from '../saved.ts';

function HistoryRow({ entry, number, onCopy }: { entry: Generated; number: number; onCopy: () => void }) {
  const [shown, setShown] = useState(false);
  const field = t('edit_generatedNumber', { number });
  const actions = (
    <>
      <Button
        variant="quiet"
        icon={shown ? 'eyeOff' : 'eye'}
        label={capitalized(t(shown ? 'popup_hide' : 'popup_show', { field }))}
        onClick={() => setShown(!shown)}
      />
      <Button variant="quiet" icon="copy" label={capitalized(t('popup_copy', { field }))} onClick={onCopy} />
    </>
  );
  return (
    <DetailRow label={formatDate(entry.at)} actions={actions}>
      {shown ? (
        <span class="mono secret">{entry.text}</span>
      ) : (
        <span role="img" aria-label={t('popup_masked')}>
          {MASK}
        </span>
      )}
    </DetailRow>
  );
}

export function GeneratorScreen({ overview, back }: ScreenProps) {
  const action = useAction();
  const { value: history = [], problem, reload } = useAsk('edit.generated', {});
  const copy = (text: string) =>
    action
      .run(async () => reportCopied(await send('edit.copyGenerated', { text }), fieldNoun('login.password')))
      .then(reload);
  async function clear() {
    if (await confirm(t('edit_clearHistory'), t('edit_clearHistoryQuestion'), t('edit_delete')))
      await action.run(() => send('edit.clearGenerated', {})).then(reload);
  }
  return (
    <Screen title={t('edit_generator')} back={back}>
      <ProblemNotice problem={action.problem ?? problem} />
      {overview && (
        <div class="card pad stack">
          <Generator
            subject={overview.subject}
            actions={(made) => (
              <Button variant="primary" icon="copy" onClick={() => copy(made)}>
                {t('edit_copyGenerated')}
              </Button>
            )}
            onKept={reload}
          />
        </div>
      )}
      <section class="stack tight">
        <h2 class="group-title">{t('edit_history')}</h2>
        <p class="muted small">{t('edit_historyHint')}</p>
        {history.length > 0 && (
          <div class="card">
            {history.map((entry, at) => (
              <HistoryRow key={entry.text} entry={entry} number={at + 1} onCopy={() => copy(entry.text)} />
            ))}
          </div>
        )}
        {(history.length > 0 || problem) && (
          <div class="row">
            <Button compact variant="danger" icon="trash" onClick={clear}>
              {t('edit_clearHistory')}
            </Button>
          </div>
        )}
      </section>
    </Screen>
  );
}
