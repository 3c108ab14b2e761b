import { ServerProblem } from '../../core/server/http.ts';
import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import { getSession, type Session } from '../account/session.ts';
import type { OpenItem } from '../gate/authorise.ts';
import { recordActivity } from './activity.ts';

type Use = 'view' | 'fill' | 'reveal' | 'copySecret';

interface ClientEvent {
  type: number;
  cipherId: string;
  organizationId: string;
  date: string;
}

/** Bitwarden's event types for a reveal and for a copy, by field. */
const FIELD_EVENTS: Record<string, [reveal: number, copy: number]> = {
  'login.password': [1108, 1111],
  history: [1108, 1111],
  'card.code': [1110, 1113],
  'card.number': [1117, 1117],
  'bankAccount.accountNumber': [1121, 1119],
  'bankAccount.pin': [1122, 1120],
};
/** Also for secrets that have no type of their own, or one that the official server drops. */
const HIDDEN_FIELD_EVENTS = [1109, 1112] as const;

function eventType(item: OpenItem, use: Use, path = ''): number {
  if (use === 'view') return 1107;
  if (use === 'fill') return 1114;
  const target = item.content?.field(path)?.target ?? path;
  const types = FIELD_EVENTS[target.replace(/\.\d+$/, '')] ?? HIDDEN_FIELD_EVENTS;
  return types[use === 'reveal' ? 0 : 1];
}

const RECORD = 'events';
const BATCH = 100;
const MOST_QUEUED = 10_000;

/** Notes a use in the local list, and queues it for the organisation's event log when it has one. */
export async function recordUse(
  item: OpenItem,
  use: Use,
  where: { path?: string; host?: string } = {},
): Promise<void> {
  const { id: cipherId, organizationId } = item.summary;
  const membership = item.subject.memberships.find((held) => held.organizationId === organizationId);
  const session = await getSession();
  const noted = recordActivity({ itemId: cipherId, action: use, ...where });
  if (session && organizationId && membership?.settings.useEvents) {
    const event = {
      type: eventType(item, use, where.path),
      cipherId,
      organizationId,
      date: new Date().toISOString(),
    };
    await updateEncrypted<ClientEvent[]>(RECORD, session.recordKey, (queue = []) =>
      [...queue, event].slice(-MOST_QUEUED),
    ).then(
      () => void sendEvents(),
      // With no room to queue it, sending it now is its only chance.
      () => void post(session, [event]).catch(() => {}),
    );
  }
  await noted;
}

function post(session: Session, events: ClientEvent[]): Promise<unknown> {
  return session.api.request('POST', '/collect', { service: 'events', body: events });
}

async function drain(session: Session): Promise<void> {
  for (;;) {
    const batch = ((await readEncrypted<ClientEvent[]>(RECORD, session.recordKey)) ?? []).slice(0, BATCH);
    if (batch.length === 0) return;
    await post(session, batch).catch((error: unknown) => {
      // A batch that the server rejects as malformed would block the queue for good.
      if (!(error instanceof ServerProblem && error.status === 400)) throw error;
    });
    await updateEncrypted<ClientEvent[]>(RECORD, session.recordKey, (queue = []) =>
      queue.slice(batch.length),
    );
  }
}

/** Sends what is queued. What cannot be sent stays for the next use or sync. */
export async function sendEvents(): Promise<void> {
  const session = await getSession();
  if (session) await navigator.locks.request('send events', () => drain(session)).catch(() => {});
}
