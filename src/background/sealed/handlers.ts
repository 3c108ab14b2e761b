import { Problem } from '../../core/problem.ts';
import { onAccountEvent, requireSession } from '../account/session.ts';
import { serve } from '../broker/broker.ts';
import { openAndFill } from '../fill/fill.ts';
import { dryRunOf, noteDryRun } from './dry-run.ts';
import { endInterceptions, listenToDebugger, noteSubmission } from './interception.ts';
import { sealedMessages } from './messages.ts';

/** Only the managed build has the debugger. The others leave out the code behind this, and answer all the same. */
const AVAILABLE = import.meta.env.MODE === 'managed';

export function startSealed(): void {
  serve(sealedMessages, {
    async 'fill.trySealed'({ id }) {
      if (!AVAILABLE) throw new Problem('fill_sealedUnavailable');
      await openAndFill(id, { dryRun: true });
      await noteDryRun(id, { state: 'running', detail: { key: 'fill_trialRunning' } });
    },
    'fill.sealedTrial': ({ id }) => requireSession().then(() => dryRunOf(id)),
    'fill.decoySubmitted'(_input, { sender }) {
      if (AVAILABLE) noteSubmission(sender.tab?.id, sender.frameId);
    },
  });

  if (!AVAILABLE) return;
  listenToDebugger();
  onAccountEvent(async (event) => {
    if (event === 'locked' || event === 'signing-out') await endInterceptions();
  });
}
