import { onTestFinished } from 'vitest';
import { type MemberOptions, seedMember, signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { type Interceptor, startServer } from '../../sandbox/server/index.ts';
import type { ServerKind } from '../../sandbox/server/state.ts';

export const PERSONAL = { organizationId: null, collectionIds: [], folderId: null };

export function draftOf(values: Record<string, string>) {
  const base = { type: 1, values: {}, reprompt: false, uris: [], fields: [] };
  return { base, revision: null, form: { ...base, values }, placing: PERSONAL };
}

/** The input of `edit.create`, for a personal login. */
export const newLogin = (values: Record<string, string>, id = 'draft') => ({
  id,
  type: 1,
  changes: { values },
  placing: PERSONAL,
});

/** Keyveil, signed in to the account until the test ends. */
export async function keyveilFor(account) {
  const keyveil = await startBackground();
  onTestFinished(keyveil.close);
  await signIn(keyveil, account);
  const outcomeFrom = (sender) => async (type: string, input?: unknown) => {
    const answer = await keyveil.from(sender).sendRaw(type, input);
    return answer.ok ? 'allowed' : answer.problem.key;
  };
  return {
    ...keyveil,
    outcome: outcomeFrom('popup'),
    admin: { ...keyveil.from('admin'), outcome: outcomeFrom('admin') },
    sync: () => keyveil.send('vault.sync'),
  };
}

/** An organisation on a sandbox of one kind, which announces nothing and closes when the test ends. */
export async function organizationOn(kind: ServerKind, options: MemberOptions = {}) {
  const sandbox = await startServer({ kind });
  onTestFinished(sandbox.close);
  sandbox.silenceHub();
  return {
    ...(await seedMember(sandbox.url, options)),
    sandbox,
    /** Changes the honest replies to the paths that match, in place. */
    alter: (paths: RegExp, change: (body) => unknown) =>
      sandbox.intercept(({ path, method, answer }) => {
        if (method !== 'GET' || !paths.test(path)) return;
        const reply = answer();
        change(reply.body);
        return reply;
      }),
    /** Lets `fault` answer the next write to the vault. */
    failNextWrite(fault: Interceptor) {
      const undo = sandbox.intercept((exchange) => {
        if (exchange.method === 'GET' || !exchange.path.startsWith('/api/')) return;
        undo();
        return fault(exchange);
      });
    },
    writes: () => sandbox.requests.filter(({ method, path }) => method !== 'GET' && path.startsWith('/api/')),
  };
}

/** The same, with its member signed in. */
export async function memberOn(kind: ServerKind, options: MemberOptions = {}) {
  const seeded = await organizationOn(kind, options);
  return { ...seeded, keyveil: await keyveilFor(seeded.account) };
}
