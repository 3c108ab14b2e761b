import { canEdit, showsPasswords } from '../access/combine.ts';
import type { Engine } from '../access/engine.ts';

export type Cell = string | number | boolean;

/** Rows come one at a time: a large organisation has millions. */
export interface Table {
  columns: string[];
  rows: Iterable<Cell[]>;
}

/** A row for each member and each item that their own sync brings. */
export function itemAccessTable(engine: Engine): Table {
  const { members, items, collections } = engine.organization;
  const places = engine.collectionsOf.map((held, item) =>
    [...held.map((at) => collections[at]?.name ?? ''), ...(items[item]?.myItemsOf ? ['My Items'] : [])].join(
      '; ',
    ),
  );
  function* rows() {
    for (const [at, { email, name, role }] of members.entries()) {
      const route = engine.footings[at]?.adminRoute ?? 'none';
      for (let position = 0; position < items.length; position++) {
        const [item, grant] = [items[position], engine.onItem(at, position)];
        if (!item || !grant) continue;
        const rights = [grant, canEdit(grant), showsPasswords(grant), route];
        yield [email, name, role ?? '', item.id, item.name, places[position] ?? '', ...rights, item.trashed];
      }
    }
  }
  const who = ['member', 'member_name', 'role'];
  const rights = ['grant', 'can_edit', 'can_see_password', 'admin_console'];
  return { columns: [...who, 'item_id', 'item', 'collections', ...rights, 'in_trash'], rows: rows() };
}

/** A row for each member and each collection that they reach. */
export function matrixTable(engine: Engine): Table {
  const { members, collections } = engine.organization;
  function* rows() {
    for (const [at, { email, name, role }] of members.entries()) {
      const route = engine.footings[at]?.adminRoute ?? 'none';
      for (const [position, collection] of collections.entries()) {
        const grant = engine.onCollection(at, position);
        if (!grant) continue;
        const rights = [grant, canEdit(grant), showsPasswords(grant), route];
        yield [email, name, role ?? '', collection.id, collection.name ?? '', ...rights];
      }
    }
  }
  const rights = ['grant', 'can_edit', 'can_see_password', 'admin_console'];
  return {
    columns: ['member', 'member_name', 'role', 'collection_id', 'collection', ...rights],
    rows: rows(),
  };
}
