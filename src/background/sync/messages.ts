import * as v from 'valibot';
import type { ItemPage, SyncStatus, VaultOverview } from '../../core/vault/views.ts';
import { message } from '../broker/message.ts';

const id = v.pipe(v.string(), v.maxLength(100));
const count = v.pipe(v.number(), v.integer(), v.minValue(0));

const listQuery = v.object({
  search: v.optional(v.pipe(v.string(), v.maxLength(1000))),
  /** Left out: every active item. */
  scope: v.optional(
    v.variant('kind', [
      v.object({ kind: v.picklist(['collection', 'folder']), id }),
      v.object({ kind: v.picklist(['personal', 'favorites', 'trash', 'archive']) }),
    ]),
  ),
  offset: v.optional(count, 0),
  limit: v.optional(v.pipe(count, v.maxValue(500)), 50),
});

export const syncMessages = {
  /** Null until the first sync has ended. */
  'vault.overview': message<VaultOverview | null>()(['popup', 'admin'], v.object({})),
  'vault.list': message<ItemPage>()(['popup'], listQuery),
  'vault.sync': message()(['popup', 'admin'], v.object({})),
  'vault.syncStatus': message<SyncStatus>()(['popup', 'admin'], v.object({})),
};
