import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Protocol } from '../../background/broker/protocol.ts';
import { type Phrase, phraseOf } from '../../core/problem.ts';
import { onChange, type Topic } from '../../platform/announcements.ts';
import { type MessageInput, type MessageReply, send } from './send.ts';

export interface Asked<Value> {
  /** Undefined before the first answer and after a failure. The last answer stays while the next is on its way. */
  value: Value | undefined;
  problem: Phrase | null;
  reload: () => void;
}

const UNANSWERED = { value: undefined, problem: null };

/** Calls `ask`, and again when `key` or one of `changes` changes. A null key asks nothing. */
export function useAnswer<Value>(
  key: string | null,
  ask: () => Promise<Value>,
  changes: readonly Topic[],
): Asked<Value> {
  const [answer, setAnswer] = useState<Omit<Asked<Value>, 'reload'>>(UNANSWERED);
  const reload = useRef(() => {});

  // Not `useEffect`: that waits for a frame, and a tab in the background paints none.
  useLayoutEffect(() => {
    if (key === null) return setAnswer(UNANSWERED);
    const watching = new AbortController();
    let latest = 0;
    reload.current = async () => {
      const turn = ++latest;
      const next = await ask().then(
        (value) => ({ value, problem: null }),
        (error: unknown) => ({ value: undefined, problem: phraseOf(error) }),
      );
      if (turn === latest && !watching.signal.aborted) setAnswer(next);
    };
    for (const change of changes) onChange(change, reload.current, watching.signal);
    reload.current();
    return () => {
      watching.abort();
      reload.current = () => {};
    };
  }, [key]);

  return { ...answer, reload: () => reload.current() };
}

/** Asks the background, and again when the input or one of `changes` changes. A null input asks nothing. */
export function useAsk<Name extends keyof Protocol>(
  name: Name,
  input: MessageInput<Name> | null,
  changes: readonly Topic[] = [],
): Asked<MessageReply<Name>> {
  const key = input === null ? null : name + JSON.stringify(input);
  return useAnswer(key, () => send(name, input as MessageInput<Name>), changes);
}
