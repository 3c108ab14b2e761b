import { send } from '../shared/send.ts';
import { withReprompt } from './reprompt.tsx';
import { reportCopied } from './saved.ts';

/** Has the background copy a field, which `noun` names to the member. Throws a refusal. */
export async function requestCopy(id: string, path: string, noun: string): Promise<void> {
  const copied = await withReprompt(id, () => send('item.copy', { id, path }));
  if (copied) reportCopied(copied, noun);
}
