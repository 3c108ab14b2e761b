import { phraseOf } from '../../core/problem.ts';
import type { Outcome } from '../../core/ways-out.ts';
import { serve } from '../broker/broker.ts';
import { probeBrowserSaving, probeDeveloperTools, probeFillTargets } from './fill-probes.ts';
import { probeExtension } from './gate-probes.ts';
import { selfcheckMessages } from './messages.ts';

/** A browser may refuse an API. That row then says why, and the others are still reported. */
function orUntestable(row: number, probe: Promise<Outcome | Outcome[]>): Promise<Outcome | Outcome[]> {
  return probe.catch((error: unknown) => ({ row, verdict: 'untestable', detail: phraseOf(error) }));
}

export function startSelfcheck(): void {
  serve(selfcheckMessages, {
    'selfcheck.run': async () => {
      const probes = [
        probeExtension(),
        probeFillTargets(),
        orUntestable(23, probeBrowserSaving()),
        orUntestable(25, probeDeveloperTools()),
      ];
      return (await Promise.all(probes)).flat();
    },
  });
}
