import { decide } from '../../core/access/decide.ts';
import type { ItemAction } from '../../core/access/model.ts';
import { PASSWORD } from '../../core/page-protocol.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { matchesUrl } from '../fill/matches.ts';
import type { OfferedLogin } from '../save/offers.ts';
import { openItem, type OpenItem } from './authorise.ts';
import { isSameAsTyped } from './exits.ts';
import { readField } from './read-field.ts';

const MOST_COMPARED = 20;

export interface Verdict {
  /** The items whose password it may replace, the likeliest first. With none, it is a new login. */
  updates: ItemSummary[];
}

const may = ({ subject, access }: OpenItem, action: ItemAction) => decide(subject, action, access).allow;

/** Only where the member could just as well look: an answer that depends on a password tells whether a guess is right. */
function hasPassword(item: OpenItem, typed: string): boolean {
  if (item.summary.reprompt || typed === '') return false;
  try {
    return isSameAsTyped(readField(item, 'reveal', PASSWORD), typed);
  } catch {
    return false;
  }
}

/**
 * What to offer for a login that the member typed. Null when the vault has it already, and for the username
 * of a restricted item whatever the password.
 */
export async function judgeTypedLogin({
  origin,
  path,
  username,
  password,
  replaces,
}: OfferedLogin): Promise<Verdict | null> {
  const isNamed = ({ subtitle }: ItemSummary) =>
    !username || subtitle.trim().toLowerCase() === username.toLowerCase();
  const matches = (await matchesUrl(origin + path)).filter((match) => isNamed(match) || !match.subtitle);
  const items = await Promise.all(matches.slice(0, MOST_COMPARED).map(({ id }) => openItem(id)));
  if (items.some((item) => hasPassword(item, password))) return null;
  const named = items.filter(({ summary }) => isNamed(summary));
  if (named.length > 0 && !named.some((item) => may(item, 'reveal'))) return null;
  const updates = named
    .filter((item) => may(item, 'editSecret'))
    .toSorted((one, other) => Number(hasPassword(other, replaces)) - Number(hasPassword(one, replaces)));
  return { updates: updates.map(({ summary }) => summary) };
}
