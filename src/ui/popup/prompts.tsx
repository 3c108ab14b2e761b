import { type ComponentChild, Fragment } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Dialog } from '../shared/Dialog.tsx';

let change: ((next: (dialogs: ComponentChild[]) => ComponentChild[]) => void) | undefined;
let shown = 0;

/** Where `prompt` puts its dialogs, the latest on top. */
export function Prompts() {
  const [dialogs, setDialogs] = useState<ComponentChild[]>([]);
  useLayoutEffect(() => {
    change = setDialogs;
    return () => (change = undefined);
  }, []);
  return <>{dialogs}</>;
}

/** Shows a dialog until it gives its answer. */
export function prompt<Answer>(draw: (answer: (value: Answer) => void) => ComponentChild): Promise<Answer> {
  return new Promise((resolve) => {
    const dialog = <Fragment key={++shown}>{draw(answer)}</Fragment>;
    function answer(value: Answer) {
      change?.((dialogs) => dialogs.filter((other) => other !== dialog));
      resolve(value);
    }
    change?.((dialogs) => [...dialogs, dialog]);
  });
}

/** Cancel comes first and so has the focus: a key that is still held down cannot say yes. */
export function confirm(title: string, question: string, yes: string): Promise<boolean> {
  return prompt((answer) => (
    <Dialog
      title={title}
      onClose={() => answer(false)}
      actions={
        <>
          <Button onClick={() => answer(false)}>{t('common_cancel')}</Button>
          <Button variant="primary" onClick={() => answer(true)}>
            {yes}
          </Button>
        </>
      }
    >
      <p>{question}</p>
    </Dialog>
  ));
}
