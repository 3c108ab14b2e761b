import type { ComponentChildren } from 'preact';
import type { Phrase } from '../../core/problem.ts';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import './account.css';

interface Props {
  title: string;
  lead?: ComponentChildren;
  problem?: Phrase | null;
  onSubmit?: () => unknown;
  children?: ComponentChildren;
}

/** The frame of every screen that comes before the vault. */
export function Step({ title, lead, problem, onSubmit, children }: Props) {
  return (
    <main class="account">
      <form
        class="stack"
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        <header class="stack tight">
          <img src="/icons/icon.svg" alt="" width={40} height={40} />
          <h1>{title}</h1>
          {lead && <p class="muted">{lead}</p>}
        </header>
        <ProblemNotice problem={problem} />
        {children}
      </form>
    </main>
  );
}
