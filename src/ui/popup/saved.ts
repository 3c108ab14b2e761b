import type { Written } from '../../background/edit/messages.ts';
import type { TextKey } from '../../locales/keys.ts';
import { t } from '../../locales/t.ts';
import { capitalized } from '../shared/item-labels.ts';
import type { MessageReply } from '../shared/send.ts';
import { toast } from '../shared/toast.ts';

/** Tells the member that the server took their change, and when this device does not show it yet. */
export function reportSaved({ synced }: Written, done?: TextKey): void {
  if (!synced) toast(t('edit_savedNotSynced'));
  else if (done) toast(t(done));
}

export function reportCopied(
  { clearsAfterSeconds: seconds }: MessageReply<'item.copy'>,
  field: string,
): void {
  toast(capitalized(t('popup_copied', { field, seconds })));
}
