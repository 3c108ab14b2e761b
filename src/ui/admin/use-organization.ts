import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Organization } from '../../core/access/organization.ts';
import { type Phrase, phraseOf } from '../../core/problem.ts';
import { send } from '../shared/send.ts';

interface Reading {
  organization?: Organization;
  readAt?: number;
  problem?: Phrase;
}

/**
 * Reads again after every sync: a change to someone else's grants leaves the reader's own vault as it was.
 * One read runs at a time. A failed read keeps the last one on the page, unless it was a refusal, or the
 * reader's `rights` are no longer those that it was made with.
 */
export function useOrganization(organizationId: string, rights: string, syncedAt: number | null): Reading {
  const [reading, setReading] = useState<Reading & { rights?: string }>({});
  const turn = useRef({ queue: Promise.resolve(), latest: 0 }).current;

  useLayoutEffect(() => {
    const mine = ++turn.latest;
    turn.queue = turn.queue.then(async () => {
      if (mine !== turn.latest) return;
      try {
        const organization = await send('admin.organization', { organizationId });
        setReading({ organization, readAt: Date.now(), rights });
      } catch (error) {
        const problem = phraseOf(error);
        setReading((last) => (problem.key.startsWith('rule_') ? { problem } : { ...last, problem }));
      }
    });
    return () => void turn.latest++;
  }, [organizationId, rights, syncedAt]);

  return reading.rights === rights ? reading : { problem: reading.problem };
}
