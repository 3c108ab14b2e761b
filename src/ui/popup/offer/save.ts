// An offer is saved by the editor's own messages, so every rule for an edit holds for it.
import type { Written } from '../../../background/edit/messages.ts';
import type { OfferView } from '../../../background/save/messages.ts';
import { ItemType } from '../../../core/item/types.ts';
import { PASSWORD, USERNAME } from '../../../core/page-protocol.ts';
import { Problem } from '../../../core/problem.ts';
import { send } from '../../shared/send.ts';
import type { Owner } from '../editor/placing.ts';
import { withReprompt } from '../reprompt.tsx';

export interface NewLogin {
  name: string;
  username: string;
  owner: Owner;
}

/** The offer's id names the draft, so a second press after a lost reply makes no second item. */
export async function saveLogin(
  { id, origin }: OfferView,
  { name, username, owner }: NewLogin,
): Promise<Written> {
  const values = { name, [USERNAME]: username, [PASSWORD]: await send('save.password', { id }) };
  return send('edit.create', {
    id,
    type: ItemType.login,
    changes: { values, uris: { put: [{ at: null, uri: origin, match: null }] } },
    placing: { ...owner, folderId: null },
  });
}

/** Undefined when the member does not answer the item's re-prompt. */
export function updatePassword(offer: OfferView, id: string): Promise<Written | undefined> {
  return withReprompt(id, async () => {
    const { item, draft } = await send('edit.open', { kind: 'edit', id });
    // A save ends the item's draft.
    if (draft) throw new Problem('save_hasDraft');
    const values = { [PASSWORD]: await send('save.password', { id: offer.id }) };
    return send('edit.save', { id, revision: item?.revision ?? null, changes: { values } });
  });
}
