import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import type { Session } from '../account/session.ts';

export const FRESHNESS_RECORD = 'freshness';

/** How long ago the server last vouched for the vault, kept so that turning the clock back gains nothing. */
export interface Freshness {
  /** When the last good sync began. */
  syncedAt: number;
  /** The clock's latest reading. */
  seenAt: number;
  /** The sum of the clock's forward steps since the sync. Null once it has been set back. */
  age: number | null;
}

/** Time servers and waking from sleep make small corrections, which must not lock anyone out. */
const CORRECTION_MS = 10 * 60_000;

export function freshAt(now: number): Freshness {
  return { syncedAt: now, seenAt: now, age: 0 };
}

export function advance({ syncedAt, seenAt, age }: Freshness, now: number): Freshness {
  const setBack = age === null || now < seenAt - CORRECTION_MS;
  return { syncedAt, seenAt: now, age: setBack ? null : age + Math.max(0, now - seenAt) };
}

/** Null before the first sync, and when the record does not open. */
export async function readFreshness(session: Session): Promise<Freshness | null> {
  return (await readEncrypted<Freshness>(FRESHNESS_RECORD, session.recordKey).catch(() => null)) ?? null;
}

/** Reads the clock and stores the reading. Null when the vault's age cannot be known. */
export async function vaultAge(session: Session): Promise<number | null> {
  let age: number | null = null;
  await updateEncrypted<Freshness | null>(FRESHNESS_RECORD, session.recordKey, (known) => {
    const now = known ? advance(known, Date.now()) : null;
    age = now?.age ?? null;
    return now;
    // A full disk loses this reading, but the age still follows from the one before.
  }).catch(() => {});
  return age;
}
