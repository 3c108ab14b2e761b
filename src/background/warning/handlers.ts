import browser from 'webextension-polyfill';
import type { Organization } from '../../core/access/organization.ts';
import { onAccountEvent } from '../account/session.ts';
import { serve } from '../broker/broker.ts';
import { onSynced } from '../sync/sync.ts';
import { CHECK_ALARM, checkAll, checkOrganization, followState, setWarning, warningStatus } from './check.ts';
import { warningMessages } from './messages.ts';

/** The page is working out the same things just then, and it is the page that the admin waits for. */
const AFTER_READING_MS = 2000;

const lastRead = new Map<string, Organization>();
const timers = new Map<string, ReturnType<typeof setTimeout>>();

/** Checks what the admin page has just read. With only an id, it checks that reading against the rules of now. */
export function checkSoon(id: string, organization = lastRead.get(id)): void {
  if (!organization) return;
  lastRead.set(id, organization);
  clearTimeout(timers.get(id));
  // It fails only when the vault has locked.
  timers.set(
    id,
    setTimeout(() => checkOrganization(organization).catch(() => {}), AFTER_READING_MS),
  );
}

export function startWarning(): void {
  serve(warningMessages, {
    'warning.status': warningStatus,
    'warning.set': ({ on }) => setWarning(on),
  });
  onSynced(followState);
  onAccountEvent(() => {
    lastRead.clear();
    for (const timer of timers.values()) clearTimeout(timer);
    return followState();
  });
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === CHECK_ALARM) checkAll().catch(() => {});
  });
}
