import type { LoggedEvent, OrganizationReads } from '../server/organization.ts';

/** A secret was shown or copied: password, hidden field, card code and number, TOTP seed, bank number and PIN. */
export const EXPOSURES: ReadonlySet<number> = new Set([
  1108, 1109, 1110, 1111, 1112, 1113, 1117, 1118, 1119, 1120, 1121, 1122,
]);
/** A licence, passport or national number, SWIFT code or IBAN was shown or copied. No grant hides these. */
export const isMaskedFieldUse = (type: number): boolean => type >= 1123 && type <= 1132;
/** An item's collections, a collection, a group, a member or a member's groups changed. */
export const ACCESS_CHANGES: ReadonlySet<number> = new Set([1106, 1301, 1302, 1401, 1402, 1502, 1504]);
export const ITEM_EDITED = 1101;
/** By an admin, by the member, and by the two-step and single-organisation policies. */
export const REVOCATIONS: ReadonlySet<number> = new Set([1511, 1518, 1520, 1521]);

/** The events that findings, leavers and reviews rest on, newest first. */
export interface History {
  events: LoggedEvent[];
  /** How far back the log was read, in epoch milliseconds. */
  since: number;
}

const DAY = 86_400_000;
/** Vaultwarden sends 30 events to a page, so a busy log is read only in part. */
const MAX_PAGES = 100;

/** Null when the server refuses. */
export async function readHistory(reads: OrganizationReads, now: number): Promise<History | null> {
  // The end lies ahead because events carry the clock of the device that sent them.
  const [start, end] = [now - 365 * DAY, now + DAY];
  const events: LoggedEvent[] = [];
  let token: string | null = null;
  let since = now;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const page: Awaited<ReturnType<OrganizationReads['events']>> = await reads.events(start, end, token);
    if (!page) return null;
    events.push(
      ...page.data.filter(
        ({ type }) =>
          EXPOSURES.has(type) || ACCESS_CHANGES.has(type) || REVOCATIONS.has(type) || type === ITEM_EDITED,
      ),
    );
    since = page.data.at(-1)?.date ?? since;
    if (!(token = page.continuationToken)) return { events, since: start };
  }
  return { events, since };
}
