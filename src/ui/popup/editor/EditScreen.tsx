import { useRef } from 'preact/hooks';
import { t } from '../../../locales/t.ts';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { capitalized } from '../../shared/item-labels.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { Screen } from '../Screen.tsx';
import { RepromptDialog } from '../reprompt.tsx';
import type { EditRoute, ScreenProps } from '../route.ts';
import { Editor } from './Editor.tsx';
import './editor.css';

export function EditScreen({ route, overview, back }: ScreenProps & { route: EditRoute }) {
  const { target } = route;
  const { value, problem, reload } = useAsk('edit.open', target, ['vault']);
  // When the item can no longer be read, the editor stays: it holds the member's typing.
  const last = useRef(value);
  last.current = value ?? last.current;
  const title = t(`edit_title${capitalized(target.kind)}`);
  const asks = problem?.key === 'gate_reprompt';
  return (
    <>
      {last.current && overview ? (
        <Editor
          title={title}
          route={route}
          overview={overview}
          item={last.current.item}
          kept={last.current.draft}
          unreadable={problem !== null}
          problem={asks ? null : problem}
          back={back}
        />
      ) : (
        <Screen title={title} back={back}>
          <ProblemNotice problem={asks ? null : problem} />
        </Screen>
      )}
      {asks && <RepromptDialog id={target.id} onDone={(answered) => (answered ? reload() : back())} />}
    </>
  );
}
