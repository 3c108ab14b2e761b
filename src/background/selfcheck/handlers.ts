import { phraseOf } from '../../core/problem.ts';
import { outcome, type Outcome, type WayOut } from '../../core/ways-out.ts';
import { serve } from '../broker/broker.ts';
import { probeOtherClient } from './binding-probe.ts';
import { probeBrowserSaving, probeDeveloperTools, probeFillTargets } from './fill-probes.ts';
import { probeExtension } from './gate-probes.ts';
import { selfcheckMessages } from './messages.ts';

/** A browser may refuse an API. That way out then says why, and the others are still reported. */
function orUntestable(way: WayOut, probe: Promise<Outcome | Outcome[]>): Promise<Outcome | Outcome[]> {
  return probe.catch((error: unknown) => outcome(way, 'untestable', phraseOf(error)));
}

export function startSelfcheck(): void {
  serve(selfcheckMessages, {
    'selfcheck.run': async () => {
      const probes = [
        probeExtension(),
        probeFillTargets(),
        orUntestable('browserSaving', probeBrowserSaving()),
        orUntestable('developerTools', probeDeveloperTools()),
        orUntestable('otherClient', probeOtherClient()),
      ];
      return (await Promise.all(probes)).flat();
    },
  });
}
