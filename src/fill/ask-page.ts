import type { Calls } from '../page/protocol.ts';
import { ANSWER_TIMEOUT_MS, inject, type Target, tell, within } from './documents.ts';
import { SIGNAL_TERMS, type SignalTerms } from './signals/terms.ts';

type Input<Call extends keyof Calls> = Parameters<Calls[Call]>[0];
type Answer<Call extends keyof Calls> = { value: ReturnType<Calls[Call]> } | undefined;

function deliver<Call extends keyof Calls>(
  frame: Target,
  call: Call,
  input: Input<Call>,
  terms?: SignalTerms,
) {
  return tell(frame, { call, input, terms }) as Promise<Answer<Call>>;
}

/** Asks the script that is in this very document. Undefined when there is none, or the document is gone. */
export async function askScript<Call extends keyof Calls>(
  frame: Target,
  call: Call,
  input: Input<Call>,
  timeoutMs = ANSWER_TIMEOUT_MS,
): Promise<ReturnType<Calls[Call]> | undefined> {
  return (await within(timeoutMs, deliver(frame, call, input)))?.value;
}

async function injectAndDeliver<Call extends keyof Calls>(frame: Target, call: Call, input: Input<Call>) {
  const answer = await deliver(frame, call, input).catch(() => undefined);
  if (answer) return answer;
  await inject(frame, '/page.js');
  return deliver(frame, call, input, SIGNAL_TERMS);
}

/** As `askScript`, but puts the script there first when it is missing. Never for a call that holds a value. */
export async function askFrame<Call extends Exclude<keyof Calls, 'put'>>(
  frame: Target,
  call: Call,
  input: Input<Call>,
): Promise<ReturnType<Calls[Call]> | undefined> {
  return (await within(ANSWER_TIMEOUT_MS, injectAndDeliver(frame, call, input)))?.value;
}
