import type { FieldValue } from '../../core/item/secret.ts';
import { isMaskedPath } from '../../core/item/secret-fields.ts';
import { getSettings } from '../account/settings.ts';
import { recordUse } from '../activity/event-queue.ts';
import { authorise, authoriseAction, openItem, type OpenItem } from './authorise.ts';
import { putOnClipboard } from './clipboard.ts';
import { showInPopup } from './exits.ts';
import { type ItemView, viewOf } from './item-view.ts';
import { currentCode, isSecret, readField, type TotpCode } from './read-field.ts';

export async function viewItem(id: string, refresh: boolean): Promise<ItemView> {
  const item = await authorise(id, 'view');
  if (!refresh) await recordUse(item, 'view');
  return viewOf(item);
}

export async function showCode(id: string): Promise<TotpCode> {
  return currentCode(await authorise(id, 'view'));
}

async function readAndRecord(
  item: OpenItem,
  action: 'reveal' | 'copySecret',
  path: string,
): Promise<FieldValue> {
  const secret = isSecret(item, path);
  await authoriseAction(item, secret ? action : 'view');
  const value = readField(item, action, path);
  if (secret || isMaskedPath(path)) await recordUse(item, action, { path });
  return value;
}

export async function reveal(id: string, path: string): Promise<string> {
  return showInPopup(await readAndRecord(await openItem(id), 'reveal', path));
}

/** The value goes from here to the clipboard, and never through the popup. */
export async function copy(id: string, path: string): Promise<{ clearsAfterSeconds: number }> {
  const item = await openItem(id);
  const value = await readAndRecord(item, 'copySecret', path);
  const { clipboardSeconds } = await getSettings();
  await putOnClipboard(value, { id, action: isSecret(item, path) ? 'copySecret' : 'view' }, clipboardSeconds);
  return { clearsAfterSeconds: clipboardSeconds };
}
