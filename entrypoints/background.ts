import { defineBackground } from 'wxt/utils/define-background';
import { startAccount } from '../src/background/account/handlers.ts';
import { startActivity } from '../src/background/activity/handlers.ts';
import { startAdmin } from '../src/background/admin/handlers.ts';
import { startAttachments } from '../src/background/attachments/handlers.ts';
import { startBinding } from '../src/background/binding/handlers.ts';
import { startBroker } from '../src/background/broker/broker.ts';
import { startChoose } from '../src/background/choose/handlers.ts';
import { startEdit } from '../src/background/edit/handlers.ts';
import { startErrorReport } from '../src/background/errors/handlers.ts';
import { startFill } from '../src/background/fill/handlers.ts';
import { startGate } from '../src/background/gate/handlers.ts';
import { startGuard } from '../src/background/guard/handlers.ts';
import { startSealed } from '../src/background/sealed/handlers.ts';
import { startSelfcheck } from '../src/background/selfcheck/handlers.ts';
import { startSync } from '../src/background/sync/handlers.ts';
import { startTriggers } from '../src/background/triggers/handlers.ts';
import { startWelcome } from '../src/background/welcome/handlers.ts';

// Listeners must be added in the worker's first turn, or the event that woke it is lost.
export default defineBackground(() => {
  startBroker();
  startErrorReport();
  startAccount();
  startSync();
  startGate();
  startAttachments();
  startActivity();
  startEdit();
  startFill();
  startChoose();
  startTriggers();
  startGuard();
  startSealed();
  startSelfcheck();
  startAdmin();
  startBinding();
  startWelcome();
});
