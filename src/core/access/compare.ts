import { showsPasswords } from './combine.ts';
import type { Engine } from './engine.ts';
import type { Item, Member } from './organization.ts';

/** How much of an item's secrets a member gets, by their sync or by the admin endpoints. */
export type Sight = 'none' | 'fill' | 'see';

export function sightOf(engine: Engine, member: number, item: number): Sight {
  if ((engine.footings[member]?.adminRoute ?? 'none') !== 'none') return 'see';
  const grant = engine.onItem(member, item);
  return grant === null ? 'none' : showsPasswords(grant) ? 'see' : 'fill';
}

export interface SightChange {
  member: Member;
  items: { item: Item; before: Sight; after: Sight }[];
}

/** Who gains or loses what between two states of one organisation, which must list the same items. */
export function compareSight(before: Engine, after: Engine): SightChange[] {
  const places = ({ organization }: Engine) => new Map(organization.members.map(({ id }, at) => [id, at]));
  const [was, is] = [places(before), places(after)];
  const everyone = [
    ...after.organization.members,
    ...before.organization.members.filter(({ id }) => !is.has(id)),
  ];
  return everyone.flatMap((member) => {
    const [from, to] = [was.get(member.id), is.get(member.id)];
    const items: SightChange['items'] = [];
    after.organization.items.forEach((item, at) => {
      const old = from === undefined ? 'none' : sightOf(before, from, at);
      const now = to === undefined ? 'none' : sightOf(after, to, at);
      if (old !== now) items.push({ item, before: old, after: now });
    });
    return items.length > 0 ? [{ member, items }] : [];
  });
}
