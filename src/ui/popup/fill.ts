import { Problem } from '../../core/problem.ts';
import { say, t } from '../../locales/t.ts';
import { send } from '../shared/send.ts';
import { toast } from '../shared/toast.ts';
import { confirm } from './prompts.tsx';
import { withReprompt } from './reprompt.tsx';
import { isToolbarPopup, targetTab } from './target-tab.ts';

/** Fills the page, asking the member whatever the background wants confirmed. Throws a refusal. */
export async function requestFill(id: string, signIn = false): Promise<void> {
  const tabId = (await targetTab())?.id;
  if (tabId === undefined) throw new Problem('popup_noPage');
  const ask = (confirmed?: string) =>
    withReprompt(id, () => send('fill.item', { id, tabId, confirmed, signIn }));
  let result = await ask();
  while (result?.status === 'confirm') {
    if (!(await confirm(t('popup_confirmFill'), say(result.question), t('popup_fill')))) return;
    result = await ask(result.token);
  }
  if (!result) return;
  // The popup stays, and its notice says what is missing.
  if (result.missing) toast(t('fill_checkPage'));
  else if (isToolbarPopup()) window.close();
  else toast(t((await send('fill.awaitsPassword', { tabId })) ? 'fill_firstStep' : 'popup_filled'));
}

export async function requestOpenAndFill(id: string): Promise<void> {
  const opened = await withReprompt(id, () => send('fill.open', { id }).then(() => true));
  if (opened && isToolbarPopup()) window.close();
}
