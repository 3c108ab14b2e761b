import { type Phrase, phraseOf } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { announce } from '../../platform/announcements.ts';
import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { getSession, requireSession, type Session } from '../account/session.ts';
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
  'bankAccount.swiftCode': [1128, 1127],
  'bankAccount.iban': [1130, 1129],
  'driversLicense.licenseNumber': [1124, 1123],
  'passport.passportNumber': [1126, 1125],
  'passport.nationalIdentificationNumber': [1132, 1131],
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
/** What could not be sent moves here, so that a fill never waits for a long queue to be rewritten. */
const BACKLOG = 'events backlog';
/** Set while the server, or a proxy before it, turns the events down. */
const REFUSAL = 'activity.refusal';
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
      // After a refusal only a sync tries again.
      async () => void ((await sessionStore.get(REFUSAL)) ? withQueueLock(moveToBacklog) : sendEvents()),
      // With no room to queue it, sending it now is its only chance.
      () => void post(session, [event]).catch(() => {}),
    );
  }
  await noted;
}

function post(session: Session, events: ClientEvent[]): Promise<unknown> {
  return session.api.request('POST', '/collect', { service: 'events', body: events });
}

async function readQueue({ recordKey }: Session, record: string): Promise<ClientEvent[]> {
  return (await readEncrypted<ClientEvent[]>(record, recordKey)) ?? [];
}

function dropFirst({ recordKey }: Session, record: string, count: number): Promise<void> {
  return updateEncrypted<ClientEvent[]>(record, recordKey, (queue = []) => queue.slice(count));
}

async function drain(session: Session, record: string): Promise<void> {
  for (;;) {
    const batch = (await readQueue(session, record)).slice(0, BATCH);
    if (batch.length === 0) return;
    await post(session, batch).catch((error: unknown) => {
      // A batch that the server rejects as malformed would block the queue for good.
      if (!(error instanceof ServerProblem && error.status === 400)) throw error;
    });
    await dropFirst(session, record, batch.length);
  }
}

/** Added before it is dropped: a worker that stops in between repeats events, and loses none. */
async function moveToBacklog(session: Session): Promise<void> {
  const unsent = await readQueue(session, RECORD);
  if (unsent.length < BATCH) return;
  await updateEncrypted<ClientEvent[]>(BACKLOG, session.recordKey, (backlog = []) =>
    [...backlog, ...unsent].slice(-MOST_QUEUED),
  );
  await dropFirst(session, RECORD, unsent.length);
}

async function withQueueLock(work: (session: Session) => Promise<void>): Promise<void> {
  const session = await getSession();
  if (session) await navigator.locks.request('send events', () => work(session)).catch(() => {});
}

/** Sends what is queued. What cannot be sent stays for the next use or sync. */
export function sendEvents(): Promise<void> {
  return withQueueLock(async (session) => {
    try {
      for (const record of [BACKLOG, RECORD]) await drain(session, record);
      await sessionStore.remove(REFUSAL);
    } catch (error) {
      // Being offline, a busy server and a rate limit pass by themselves.
      const status = error instanceof ServerProblem ? (error.status ?? 500) : 500;
      const refusal = phraseOf(error);
      if (refusal.key === 'server_proxy' || (status < 500 && status !== 429))
        await sessionStore.set(REFUSAL, refusal);
      await moveToBacklog(session);
    }
    announce('activity');
  });
}

/** Null unless events wait because they are turned down. */
export async function unsentEvents(): Promise<{ count: number; refusal: Phrase } | null> {
  const [session, refusal] = await Promise.all([requireSession(), sessionStore.get<Phrase>(REFUSAL)]);
  if (!refusal) return null;
  const queues = await Promise.all([BACKLOG, RECORD].map((record) => readQueue(session, record)));
  return { count: queues.flat().length, refusal };
}
