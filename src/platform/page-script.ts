import type { Calls } from '../core/page-protocol.ts';
import { ANSWER_TIMEOUT_MS, type FrameId, injectScript, sendToFrame, withTimeout } from './frames.ts';

type Input<Call extends keyof Calls> = Parameters<Calls[Call]>[0];
type Answer<Call extends keyof Calls> = { value: ReturnType<Calls[Call]> } | undefined;

function callPage<Call extends keyof Calls>(frame: FrameId, call: Call, input: Input<Call>) {
  return sendToFrame(frame, { call, input }) as Promise<Answer<Call>>;
}

/** Asks the script that is in this very document. Undefined when there is none, or the document is gone. */
export async function askScript<Call extends keyof Calls>(
  frame: FrameId,
  call: Call,
  input: Input<Call>,
  timeoutMs = ANSWER_TIMEOUT_MS,
): Promise<ReturnType<Calls[Call]> | undefined> {
  return (await withTimeout(timeoutMs, callPage(frame, call, input)))?.value;
}

async function injectAndCall<Call extends keyof Calls>(frame: FrameId, call: Call, input: Input<Call>) {
  const answer = await callPage(frame, call, input).catch(() => undefined);
  if (answer) return answer;
  await injectScript(frame, '/page.js');
  return callPage(frame, call, input);
}

/** As `askScript`, but puts the script there first when it is missing. Never for a call that holds a value. */
export async function askFrame<Call extends Exclude<keyof Calls, 'put'>>(
  frame: FrameId,
  call: Call,
  input: Input<Call>,
): Promise<ReturnType<Calls[Call]> | undefined> {
  return (await withTimeout(ANSWER_TIMEOUT_MS, injectAndCall(frame, call, input)))?.value;
}
