import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { fieldNoun } from '../../shared/item-labels.ts';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { Screen } from '../Screen.tsx';
import { Generator } from '../editor/Generator.tsx';
import type { ScreenProps } from '../route.ts';
import { reportCopied } from '../saved.ts';

export function GeneratorScreen({ overview, back }: ScreenProps) {
  const copying = useAction();
  const copy = async (text: string) =>
    reportCopied(await send('edit.copyGenerated', { text }), fieldNoun('login.password'));
  return (
    <Screen title={t('edit_generator')} back={back}>
      <ProblemNotice problem={copying.problem} />
      {overview && (
        <div class="card pad stack">
          <Generator
            subject={overview.subject}
            actions={(made) => (
              <Button variant="primary" icon="copy" onClick={() => copying.run(() => copy(made))}>
                {t('edit_copyGenerated')}
              </Button>
            )}
          />
        </div>
      )}
    </Screen>
  );
}
