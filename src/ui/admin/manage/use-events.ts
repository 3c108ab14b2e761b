import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { EventBatch } from '../../../background/admin/manage.ts';
import { type Phrase, phraseOf } from '../../../core/problem.ts';
import { send } from '../../shared/send.ts';

interface Log extends EventBatch {
  loading: boolean;
  problem: Phrase | null;
}

const EMPTY: Log = { events: [], next: null, loading: false, problem: null };

/** The log of a period, a batch at a time. A new `version` refreshes it, unless the reader has paged back. */
export function useEvents(
  organizationId: string,
  period: { start: number; end: number } | null,
  version: unknown,
) {
  const [log, setLog] = useState(EMPTY);
  const reading = useRef({ latest: 0, period: '', pagedBack: false }).current;

  /** Reads the batch that follows `known`, and meanwhile shows `shown`. */
  async function load(known: Log, shown: Log) {
    const turn = ++reading.latest;
    reading.pagedBack = known.next !== null;
    setLog({ ...shown, loading: period !== null, problem: null });
    if (!period) return;
    const outcome = await send('manage.events', { organizationId, ...period, from: known.next }).then(
      ({ events, next }) => ({ ...EMPTY, events: [...known.events, ...events], next }),
      (error: unknown) => ({ ...shown, loading: false, problem: phraseOf(error) }),
    );
    if (turn === reading.latest) setLog(outcome);
  }

  const wanted = JSON.stringify([organizationId, period]);
  useLayoutEffect(() => {
    if (reading.period !== wanted) void load(EMPTY, EMPTY);
    else if (!reading.pagedBack) void load(EMPTY, log);
    reading.period = wanted;
  }, [wanted, version]);
  return { ...log, loadMore: () => load(log.next ? log : EMPTY, log) };
}
