import * as v from 'valibot';
import browser, { type Runtime } from 'webextension-polyfill';
import { phraseOf, Problem } from '../../core/problem.ts';
import { type Answer, type Caller, identify, type MessageSpec, type ReplyOf } from './message.ts';

type Handlers<Specs extends Record<string, MessageSpec>> = {
  [Name in keyof Specs]: (
    input: v.InferOutput<Specs[Name]['input']>,
    caller: Caller,
  ) => ReplyOf<Specs[Name]> | Promise<ReplyOf<Specs[Name]>>;
};

interface Route {
  spec: MessageSpec;
  handle: (input: unknown, caller: Caller) => unknown;
}

const routes = new Map<string, Route>();
const envelope = v.object({ type: v.string(), input: v.optional(v.unknown(), {}) });

/** Gives each message of an area its handler. A handler sees only checked input from an allowed sender. */
export function serve<Specs extends Record<string, MessageSpec>>(
  specs: Specs,
  handlers: Handlers<Specs>,
): void {
  for (const [name, spec] of Object.entries(specs)) {
    routes.set(name, { spec, handle: handlers[name] as Route['handle'] });
  }
}

async function answer(request: unknown, sender: Runtime.MessageSender): Promise<Answer> {
  try {
    const caller = identify(sender, browser.runtime.id, browser.runtime.getURL(''));
    const opened = v.safeParse(envelope, request);
    const route = opened.success ? routes.get(opened.output.type) : undefined;
    if (!opened.success || !route) throw new Problem('common_messageMalformed');
    if (!caller || !route.spec.from.includes(caller.kind)) throw new Problem('common_messageRefused');
    const input = v.safeParse(route.spec.input, opened.output.input);
    if (!input.success) throw new Problem('common_messageMalformed');
    return { ok: true, value: await route.handle(input.output, caller) };
  } catch (error) {
    return { ok: false, problem: phraseOf(error) };
  }
}

export function startBroker(): void {
  browser.runtime.onMessage.addListener(answer);
}
