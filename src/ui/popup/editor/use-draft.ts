import { useLayoutEffect, useState } from 'preact/hooks';
import type { Editable } from '../../../background/edit/editor.ts';
import { type Draft, restrictDraft } from '../../../core/item/form.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';
import { sayError } from '../../../locales/t.ts';
import { send } from '../../shared/send.ts';
import { toast } from '../../shared/toast.ts';
import type { EditRoute } from '../route.ts';
import { isChanged } from './changes.ts';
import { firstDraft, withValues } from './first-draft.ts';

export interface Opened {
  route: EditRoute;
  overview: VaultOverview;
  /** The item as last read; null for a new one. */
  item: Editable | null;
  /** The draft that was waiting when the editor opened. */
  kept: Draft | null;
  /** The item could not be read again, so the member's right to its secrets is in doubt. */
  unreadable: boolean;
}

/** The member's typing. Each change goes to the background at once: a popup closes without warning. */
export function useDraft({ route, overview, item, kept, unreadable }: Opened) {
  const { target, typed } = route;
  const first = () => firstDraft(route, item, overview);
  // Null while there is nothing to keep: the editor then follows the stored item.
  const [held, setHeld] = useState(() => (typed ? withValues(kept ?? first(), typed) : kept));
  useLayoutEffect(() => {
    send('edit.keepDraft', { target, draft: held }).catch((error) => toast(sayError(error)));
  }, [held]);

  const shown = held ?? first();
  const draft = item?.restricted || unreadable ? restrictDraft(shown) : shown;
  return {
    draft,
    touched: held !== null,
    update(next: Draft) {
      const isBlank = target.kind === 'edit' && JSON.stringify(next.form) === JSON.stringify(next.base);
      setHeld(isBlank ? null : next);
    },
    reset: () => setHeld(null),
    /** Someone else saved the item after the typing began. */
    conflict: item !== null && item.revision !== draft.revision,
    changed: isChanged(draft.base, draft.form),
  };
}
