import browser from 'webextension-polyfill';
import type { ErrorTrace } from '../../core/error-trace.ts';
import { onUnexpectedError } from '../../core/problem.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { serve } from '../broker/broker.ts';
import { errorMessages } from './messages.ts';

interface NotedError extends ErrorTrace {
  at: string;
  /** The background, or an extension page. */
  where: string;
}

/** In memory, where it can be written when the database is what fails. It outlives a lock and a sign-out. */
const ERRORS = 'kept:errors';
const KEPT = 20;

/** Never rejects, or a failure to note an error would be the next one to note. */
async function note(trace: ErrorTrace, where: string): Promise<void> {
  const noting = navigator.locks.request(ERRORS, async () => {
    const earlier = (await sessionStore.get<NotedError[]>(ERRORS)) ?? [];
    await sessionStore.set(
      ERRORS,
      [{ ...trace, at: new Date().toISOString(), where }, ...earlier].slice(0, KEPT),
    );
  });
  await noting.catch(() => {});
}

/** For the member to copy and send on. Keyveil sends it nowhere. */
async function report(): Promise<string | null> {
  const errors = await navigator.locks.request(ERRORS, () => sessionStore.get<NotedError[]>(ERRORS));
  if (!errors) return null;
  const { version } = browser.runtime.getManifest();
  const heading = `Keyveil ${version} (${import.meta.env.MODE}), ${navigator.userAgent}`;
  const entries = errors.map(({ at, name, where, frames }) =>
    [`${at} ${name} in ${where}`, ...frames].join('\n  '),
  );
  return [heading, ...entries].join('\n\n');
}

export function startErrorReport(): void {
  serve(errorMessages, { 'errors.note': (trace, { kind }) => note(trace, kind), 'errors.report': report });
  onUnexpectedError((trace) => void note(trace, 'background'));
}
