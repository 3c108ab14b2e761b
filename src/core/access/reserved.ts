/**
 * The collections in which Keyveil keeps data of its own, by the external id that marks each. The popup lists
 * neither them nor their notes, and the admin page leaves them out of its checks.
 */
export const RESERVED_IDS = {
  deviceRecord: 'keyveil-device-record',
  sharedExpectations: 'keyveil-shared-expectations',
} as const;

export type Purpose = keyof typeof RESERVED_IDS;

interface Marked {
  id: string;
  externalId: string | null;
}

/** Null for an ordinary collection. */
export function purposeOf({ externalId }: Pick<Marked, 'externalId'>): Purpose | null {
  return (Object.keys(RESERVED_IDS) as Purpose[]).find((each) => RESERVED_IDS[each] === externalId) ?? null;
}

export function reservedFor(purpose: Purpose, collections: Marked[]): string[] {
  return collections.filter((each) => purposeOf(each) === purpose).map(({ id }) => id);
}
