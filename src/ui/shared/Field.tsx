import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';

export interface FieldProps {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  hint?: ComponentChildren;
  /** Why it cannot be changed. Shown in place of the hint. */
  denied?: string | null;
  /** Buttons beside the control. */
  actions?: ComponentChildren;
}

interface ControlProps {
  id: string;
  'aria-describedby': string | undefined;
}

/** The label and the note around a control, and the attributes that tie them to it. */
export function Field(props: FieldProps & { control: (tie: ControlProps) => ComponentChildren }) {
  const id = useId();
  const note = props.denied || props.hint;
  return (
    <div class="field">
      <label for={id} class={props.hideLabel ? 'visually-hidden' : undefined}>
        {props.label}
      </label>
      <div class="field-control">
        {props.control({
          id,
          'aria-describedby': note ? `${id}-note` : undefined,
        })}
        {props.actions}
      </div>
      {note && (
        <p id={`${id}-note`} class="field-note">
          {note}
        </p>
      )}
    </div>
  );
}
