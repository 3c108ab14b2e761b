import type { Organization } from '../../../core/access/organization.ts';
import { EXPOSURES, isMaskedFieldUse } from '../../../core/audit/history.ts';
import type { LoggedEvent } from '../../../core/server/organization.ts';
import { t } from '../../../locales/t.ts';
import { collectionName, groupName } from './names.tsx';

/** The types that have a sentence. Any other is shown by its number. */
const TOLD = [
  1000, 1001, 1002, 1003, 1005, 1006, 1007, 1100, 1101, 1102, 1103, 1104, 1105, 1106, 1107, 1108, 1109, 1110,
  1111, 1112, 1113, 1114, 1115, 1116, 1117, 1118, 1119, 1120, 1121, 1122, 1123, 1124, 1125, 1126, 1127, 1128,
  1129, 1130, 1131, 1132, 1300, 1301, 1302, 1400, 1401, 1402, 1500, 1501, 1502, 1503, 1504, 1511, 1512, 1516,
  1518, 1520, 1521, 1600, 1601, 1602, 1700,
] as const;

const FILLED = 1114;
const within = (first: number, last: number) => (type: number) => type >= first && type <= last;

export const EVENT_KINDS = {
  all: () => true,
  exposures: (type: number) => EXPOSURES.has(type) || isMaskedFieldUse(type),
  fills: (type: number) => type === FILLED,
  items: within(1100, 1299),
  access: within(1300, 1599),
  accounts: within(1000, 1099),
  organization: (type: number) => type >= 1600,
};

export interface EventLine extends LoggedEvent {
  key: string;
  actor: string;
  what: string;
  /** The item, collection, group or member that it was done to. */
  target: string;
}

/** In words, and each once: Vaultwarden can end a page and begin the next with the same event. */
export function eventLines(
  { members, groups, collections, items }: Organization,
  events: LoggedEvent[],
): EventLine[] {
  const actors = new Map(members.map(({ userId, email }) => [userId, email]));
  const names = new Map([
    ...members.map(({ id, email }) => [id, email] as const),
    ...groups.map((group) => [group.id, groupName(group)] as const),
    ...collections.map((collection) => [collection.id, collectionName(collection)] as const),
    ...items.map(({ id, name }) => [id, name] as const),
  ]);
  const nameIn = (known: Map<string | null, string>, id: string | null) =>
    id === null ? '' : (known.get(id) ?? t('manage_unknownId', { id: id.slice(0, 8) }));

  return Array.from(new Map(events.map((event) => [JSON.stringify(event), event])), ([key, event]) => {
    const { type, cipherId, collectionId, groupId, organizationUserId } = event;
    const told = TOLD.find((known) => known === type);
    const target =
      cipherId ?? collectionId ?? groupId ?? (EVENT_KINDS.accounts(type) ? null : organizationUserId);
    return {
      ...event,
      key,
      actor: nameIn(actors, event.actingUserId),
      what: told ? t(`manage_event${told}`) : t('manage_eventOther', { type }),
      target: nameIn(names, target),
    };
  });
}
