import { useState } from 'preact/hooks';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { saveFile } from '../../shared/save-file.ts';
import { send } from '../../shared/send.ts';
import type { Action } from '../../shared/use-action.ts';
import { withReprompt } from '../reprompt.tsx';

interface Props {
  id: string;
  /** The attachment's position in the item. */
  at: number;
  name: string;
  run: Action['run'];
}

async function download(id: string, at: number): Promise<void> {
  const file = await withReprompt(id, () => send('attachment.open', { id, at }));
  if (!file) return;
  const parts: Blob[] = [];
  for (let part = 0; part < file.parts; part++)
    parts.push(new Blob([Uint8Array.fromBase64(await send('attachment.part', { token: file.token, part }))]));
  // With any other type, the browser could show the file as a page of Keyveil's own origin.
  saveFile(new Blob(parts, { type: 'application/octet-stream' }), file.name || t('popup_unnamedFile'));
}

export function DownloadButton({ id, at, name, run }: Props) {
  const [busy, setBusy] = useState(false);
  async function press() {
    setBusy(true);
    await run(() => download(id, at));
    setBusy(false);
  }
  const label = t('popup_download', { name: name || t('popup_unnamedFile') });
  return <Button variant="quiet" icon="download" label={label} busy={busy} onClick={press} />;
}
