import { type MessageInput, send } from '../../shared/send.ts';
import { reportSaved } from '../saved.ts';

export async function organise(id: string, change: Omit<MessageInput<'edit.organise'>, 'id'>): Promise<void> {
  reportSaved(await send('edit.organise', { id, ...change }));
}
