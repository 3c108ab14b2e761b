// For the tests of what outlives a session: an admin who has written one of everything.
import { expect, onTestFinished } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { createOrganization, register } from '../../sandbox/client.ts';

export const RULE = { who: { kind: 'role', role: 'user' }, rule: 'neverEdits', collection: null };
export const PLACING = { organizationId: null, collectionIds: [], folderId: null };
const form = (values) => ({ type: 1, values, reprompt: false, uris: [], fields: [] });
export const DRAFT = {
  target: { kind: 'new', id: 'draft-1' },
  draft: {
    base: form({}),
    revision: null,
    form: form({ name: 'Half done', 'login.password': 'typed and not saved' }),
    placing: PLACING,
  },
};

export const newAccount = (url: string) => register(url, { email: `${crypto.randomUUID()}@example.com` });

/** A background that closes with the test. */
export async function background(options?) {
  const keyveil = await startBackground(options);
  onTestFinished(keyveil.close);
  return keyveil;
}

/** Waits until the session has ended, and gives the key of the notice. */
export async function untilEnded(keyveil): Promise<string> {
  return until('the end of the session', async () => (await keyveil.send('account.state')).notice?.key);
}

/** The Owner of an organisation, signed in, with a setting, an expectation, activity and a draft. */
export async function adminWithWork(url: string) {
  const [account, keyveil] = await Promise.all([newAccount(url), background()]);
  const organization = await createOrganization(account, 'Example');
  const itemId = await account.createItem({ name: 'Mine', password: 'my secret' });
  await signIn(keyveil, account);
  const admin = (type: string, input = {}) =>
    keyveil.from('admin').sendRaw(type, { organizationId: organization.id, ...input });
  await keyveil.send('settings.set', { clipboardSeconds: 7 });
  await admin('admin.changeExpectations', { add: [RULE] });
  await keyveil.send('item.reveal', { id: itemId, path: 'login.password' });
  await keyveil.send('edit.keepDraft', DRAFT);

  async function expectWork() {
    expect((await admin('admin.expectations')).value).toEqual([RULE]);
    expect((await keyveil.send('settings.get')).clipboardSeconds).toBe(7);
    expect(await keyveil.send('activity.list')).toContainEqual(
      expect.objectContaining({ action: 'reveal', itemName: 'Mine' }),
    );
  }

  async function endOnServer() {
    await account.endSessions();
    await keyveil.sendRaw('vault.sync');
    await untilEnded(keyveil);
  }

  return { account, keyveil, organization, itemId, admin, expectWork, endOnServer };
}
