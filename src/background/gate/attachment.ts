import { decryptAttachment } from '../../core/crypto/attachment.ts';
import { type Bytes, CryptoFault } from '../../core/crypto/bytes.ts';
import { decryptKey } from '../../core/crypto/enc-string.ts';
import { listOf, textOrNull } from '../../core/item/json.ts';
import { Problem } from '../../core/problem.ts';
import { fetchAttachment } from '../../core/server/attachment.ts';
import { requireSession } from '../account/session.ts';
import { fieldKeyOf } from '../edit/rekey.ts';
import { ownerKey } from '../sync/vault.ts';
import { assertAllowed, authorise, openItem } from './authorise.ts';

/** As with notes, "except passwords" does not hide an attachment: whoever may view the item may have it. */
export async function readAttachment(id: string, at: number): Promise<{ name: string; bytes: Bytes }> {
  const item = await authorise(id, 'view');
  if (!item.content) throw new Problem('rule_broken');
  const attachment = listOf(item.cipher.attachments)[at];
  const attachmentId = textOrNull(attachment?.id);
  if (!attachmentId) throw new Problem('popup_attachmentGone');

  const file = await fetchAttachment(await requireSession(), id, attachmentId);
  // A download can take minutes, in which a sync may have taken the item away.
  assertAllowed(await openItem(id), 'view');
  try {
    // The key is the item's own word on which file this is. The oldest attachments have none.
    const wrapped = textOrNull(attachment?.key);
    const key = wrapped
      ? decryptKey(wrapped, await fieldKeyOf(item))
      : await ownerKey(item.access.organizationId);
    return { name: item.content.extras().attachments[at] ?? '', bytes: await decryptAttachment(file, key) };
  } catch (error) {
    throw error instanceof CryptoFault ? new Problem('popup_attachmentDamaged') : error;
  }
}
