// For the tests of signing in and locking, in Node and in a browser.
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { register } from '../../sandbox/client.ts';
import { root } from '../../../src/build/paths.ts';

export const ITEM = 'Harbour office';

/** An account in no organisation, with one personal login named `ITEM`. */
export async function accountWithItem(world: { url: string; tag?: string }, name: string, options = {}) {
  const account = await register(world.url, { email: `${name}-${world.tag ?? 0}@example.com`, ...options });
  const itemId = await account.createItem({ name: ITEM, username: 'clerk', password: 'harbour secret' });
  return { ...account, itemId };
}

export const statusOf = async (keyveil) => (await keyveil.send('account.state')).status;

const english = Object.assign(
  {},
  ...globSync(join(root, 'src/locales/en/*.json')).map((file) => JSON.parse(readFileSync(file, 'utf8'))),
);

/** What the member reads when a screen shows this refusal. */
export function inEnglish({ key, params = {} }): string {
  const form = english[key].split(' | ').at(params.count === 1 ? 0 : -1);
  return form.replaceAll(/\{(\w+)\}/g, (_, name) => params[name]);
}

/** The honest reply to a login request, with these keys in place of the account's own. */
export function withKeys(wrappedUserKey: string, wrappedPrivateKey?: string) {
  return ({ answer }) => {
    const { body } = answer();
    const { Kdf, Salt } = body.UserDecryptionOptions.MasterPasswordUnlock;
    body.Key = wrappedUserKey;
    body.UserDecryptionOptions.MasterPasswordUnlock = {
      Kdf,
      Salt,
      MasterKeyEncryptedUserKey: wrappedUserKey,
    };
    if (wrappedPrivateKey) body.AccountKeys.publicKeyEncryptionKeyPair.wrappedPrivateKey = wrappedPrivateKey;
    return { body };
  };
}
