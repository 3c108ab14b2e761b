import type * as v from 'valibot';
import browser from 'webextension-polyfill';
import type { Answer, ReplyOf } from '../../background/broker/message.ts';
import type { Protocol } from '../../background/broker/protocol.ts';
import { Problem } from '../../core/problem.ts';

export type MessageInput<Name extends keyof Protocol> = v.InferInput<Protocol[Name]['input']>;
export type MessageReply<Name extends keyof Protocol> = ReplyOf<Protocol[Name]>;

/** Asks the background. Throws a `Problem` when it refuses or fails. */
export async function send<Name extends keyof Protocol>(
  type: Name,
  input: MessageInput<Name>,
): Promise<MessageReply<Name>> {
  const answer = (await browser.runtime.sendMessage({ type, input }).catch(() => undefined)) as
    | Answer<MessageReply<Name>>
    | undefined;
  if (!answer) throw new Problem('common_noBackground');
  if (!answer.ok) throw new Problem(answer.problem.key, answer.problem.params);
  return answer.value;
}
