import type * as v from 'valibot';
import type { Runtime } from 'webextension-polyfill';
import type { Phrase } from '../../core/problem.ts';

/** An extension page by its name, or `page` for Keyveil's script inside a web page. */
export type SenderKind = 'popup' | 'admin' | 'welcome' | 'selfcheck' | 'unlock' | 'passkey' | 'page';

export interface MessageSpec<Schema extends v.GenericSchema = v.GenericSchema, Reply = unknown> {
  from: readonly SenderKind[];
  input: Schema;
  /** Never set; it carries the reply's type. */
  reply?: Reply;
}

/** Declares a message: `message<Reply>()(whoMaySendIt, inputSchema)`. */
export function message<Reply = void>() {
  return <Schema extends v.GenericSchema>(
    from: readonly SenderKind[],
    input: Schema,
  ): MessageSpec<Schema, Reply> => ({ from, input });
}

export type ReplyOf<Spec> = Spec extends MessageSpec<v.GenericSchema, infer Reply> ? Reply : never;

export type Answer<Reply = unknown> = { ok: true; value: Reply } | { ok: false; problem: Phrase };

/** Who sent a message, from the browser's own record and never from the message. */
export interface Caller {
  kind: SenderKind;
  sender: Runtime.MessageSender;
}

const extensionPages = new Map<string, SenderKind>([
  ['popup.html', 'popup'],
  ['admin.html', 'admin'],
  ['welcome.html', 'welcome'],
  ['selfcheck.html', 'selfcheck'],
  ['unlock.html', 'unlock'],
  ['passkey.html', 'passkey'],
]);

/** Null for another extension and for any context that has no messages of its own. */
export function identify(sender: Runtime.MessageSender, ownId: string, ownRoot: string): Caller | null {
  if (sender.id !== ownId || !sender.url) return null;
  if (!sender.url.startsWith(ownRoot)) return sender.tab ? { kind: 'page', sender } : null;
  // A framed extension page is in the hands of whoever framed it.
  if (sender.frameId) return null;
  const kind = extensionPages.get(sender.url.slice(ownRoot.length).replace(/[?#].*/s, ''));
  return kind ? { kind, sender } : null;
}
