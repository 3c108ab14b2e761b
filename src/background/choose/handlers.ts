import { serve } from '../broker/broker.ts';
import { sync } from '../sync/sync.ts';
import { discardChoice, hearChoice, proposalFor, saveChoice, startChoosing } from './choose.ts';
import { chooseMessages } from './messages.ts';
import { fillReport } from './report.ts';

export function startChoose(): void {
  serve(chooseMessages, {
    'choose.start': ({ id, tabId }) => startChoosing(id, tabId),
    async 'choose.picked'(choice, { sender }) {
      if (sender.tab?.id !== undefined) await hearChoice(sender.tab.id, sender.frameId, choice);
    },
    'choose.proposal': ({ tabId }) => proposalFor(tabId),
    async 'choose.save'({ tabId, values }) {
      await saveChoice(tabId, values);
      return sync().then(
        () => ({ synced: true }),
        () => ({ synced: false }),
      );
    },
    'choose.discard': ({ tabId }) => discardChoice(tabId),
    'choose.report': ({ id, tabId }) => fillReport(id, tabId),
  });
}
