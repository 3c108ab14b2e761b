import { useLayoutEffect, useRef } from 'preact/hooks';
import { Field, type FieldProps } from './Field.tsx';

interface Props extends FieldProps {
  value: string;
  onInput: (value: string) => void;
  type?: 'text' | 'password' | 'email' | 'search' | 'number' | 'date';
  /** More than one makes it a text area. */
  rows?: number;
  /** Pasted line breaks, which an input would turn into spaces, make it a text area too. */
  keepsLines?: boolean;
  placeholder?: string;
  autocomplete?: string;
  inputMode?: 'numeric' | 'email' | 'url';
  required?: boolean;
  min?: number;
  max?: number;
  mono?: boolean;
  /** Takes the focus when it appears. */
  autofocus?: boolean;
}

export function TextField(props: Props) {
  const { value, placeholder, required, autofocus, keepsLines } = props;
  const rows = props.rows ?? (keepsLines && value.includes('\n') ? 4 : 1);
  const element = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (autofocus) element.current?.focus();
  }, [autofocus]);

  // An input and a text area take each other's place as line breaks come and go, and the caret must carry over.
  const caret = useRef<number | null>(null);
  useLayoutEffect(() => {
    if (caret.current === null || document.activeElement !== document.body) return;
    element.current?.focus();
    element.current?.setSelectionRange(caret.current, caret.current);
  }, [rows > 1]);
  useLayoutEffect(() => void (caret.current = null));

  function change(text: string, at: number | null) {
    caret.current = at;
    props.onInput(text);
  }

  function insertLines(event: Event, inserted: string | null | undefined) {
    // A break at the end comes with many a copied password, and is no part of it.
    const lines = inserted?.replaceAll(/\r\n?/g, '\n').replaceAll(/^\n+|\n+$/g, '');
    if (!keepsLines || props.denied || !lines?.includes('\n')) return;
    event.preventDefault();
    const [from, to] = [element.current?.selectionStart ?? 0, element.current?.selectionEnd ?? 0];
    change(value.slice(0, from) + lines + value.slice(to), from + lines.length);
  }

  const common = {
    ref: element,
    class: props.mono ? 'input mono' : 'input',
    value,
    placeholder,
    required,
    autofocus,
    readOnly: Boolean(props.denied),
    autocomplete: props.autocomplete ?? 'off',
    // A browser's spelling service may send what is typed to its maker.
    spellcheck: false,
    onInput: () => change(element.current?.value ?? '', element.current?.selectionEnd ?? null),
  };
  const { inputMode, min, max } = props;
  // Preact types an input's attributes by one literal `type` at a time.
  const type = (props.type ?? 'text') as 'text';
  return (
    <Field
      {...props}
      control={(tie) =>
        rows > 1 ? (
          <textarea
            {...tie}
            {...common}
            rows={rows}
            dir="auto"
            data-masked={props.type === 'password' || undefined}
          />
        ) : (
          <input
            {...tie}
            {...common}
            type={type}
            inputMode={inputMode}
            min={min}
            max={max}
            onPaste={(event) => insertLines(event, event.clipboardData?.getData('text/plain'))}
            onBeforeInput={(event) => insertLines(event, event.data)}
          />
        )
      }
    />
  );
}
