import { randomBytes } from 'node:crypto';
import { createOrganization, type GrantName, type PlainItem, register } from '../sandbox/client.ts';
import type { Sites } from '../sandbox/sites/index.ts';
import { startServers } from './servers.ts';
import { until } from './until.ts';

/** Whatever carries the popup's messages: a browser, or the background running in Node. */
export interface Driver {
  send(type: string, input?: unknown): Promise<unknown>;
  sendRaw(type: string, input?: unknown): Promise<{ ok: boolean; problem?: { key: string } }>;
  close?(): Promise<unknown>;
}

/** It goes into the collection that `in` names, or else the first. */
export type Item = PlainItem & { in?: string };

export interface MemberOptions {
  /** The member's grant on each collection, by the collection's name. */
  collections?: Record<string, GrantName>;
  /** By their keys in `ids`. An item without a name takes its key. */
  items?: Record<string, Partial<Item>>;
}

/** For `collections`: one for each grant, named after it. */
export const EVERY_GRANT = {
  ViewHidden: 'ViewHidden',
  View: 'View',
  EditHidden: 'EditHidden',
  Edit: 'Edit',
  Manage: 'Manage',
} as const;

/** A new organisation on the server, with its Owner and one member. Needs no extension. */
export async function seedMember(url: string, options: MemberOptions = {}) {
  const { collections: grants = { Restricted: 'ViewHidden', Open: 'View' }, items = {} } = options;
  const tag = randomBytes(4).toString('hex');
  const [owner, account] = await Promise.all(
    ['owner', 'member'].map((name) => register(url, { email: `${name}-${tag}@example.com` })),
  );
  const organization = await createOrganization(owner, 'Example Ltd');
  const memberId = await organization.addMember(account);
  const collections: Record<string, string> = {};
  const ids: Record<string, string> = {};

  async function addCollection(name: string, grant: GrantName): Promise<string> {
    return (collections[name] = await organization.createCollection(name, {
      members: { [memberId]: grant },
    }));
  }

  function addItem({ in: collection = Object.keys(grants)[0], ...item }: Item): Promise<string> {
    return organization.createItem(item, [collections[collection]]);
  }

  // In turn, because Vaultwarden on SQLite can refuse writes that overlap.
  for (const [name, grant] of Object.entries(grants)) await addCollection(name, grant);
  for (const [name, item] of Object.entries(items)) ids[name] = await addItem({ name, ...item });

  return {
    /** The member's own API client, with `email` and `password`. */
    account,
    owner,
    organization,
    memberId,
    /** Collection ids, by name. */
    collections,
    /** The ids of `options.items`. */
    ids,
    addCollection,
    addItem,
    /** Null withdraws the grant. No server announces this, so the extension learns of it at its next sync. */
    setGrant: (collection: string, grant: GrantName | null) =>
      organization.setGrant(memberId, collections[collection], grant),
  };
}

/** Signs in by message, and waits for the first sync. */
export async function signIn(driver: Driver, account: { url: string; email: string; password: string }) {
  await driver.send('account.signIn', {
    server: account.url,
    email: account.email,
    password: account.password,
  });
  await until('the first sync', () => driver.send('vault.overview'));
}

/**
 * A server, the sites, and a member who is signed in through the driver, which `close` closes too.
 * `options` may be a function, for items that hold the address of a site.
 */
export async function signedInMember<Keyveil extends Driver>(
  driver: Keyveil | Promise<Keyveil>,
  options: MemberOptions | ((sites: Sites) => MemberOptions) = {},
) {
  const starting = startServers();
  const seeding = starting.then(({ url, sites }) =>
    seedMember(url, typeof options === 'function' ? options(sites) : options),
  );

  async function close() {
    const [started] = await Promise.allSettled([driver]);
    if (started.status === 'fulfilled') await started.value.close?.();
    await (await starting).close();
  }

  try {
    const [keyveil, { url, sandbox, sites }, seeded] = await Promise.all([driver, starting, seeding]);
    await signIn(keyveil, seeded.account);
    const sync = () => keyveil.send('vault.sync');
    return {
      ...seeded,
      keyveil,
      url,
      /** Undefined against a live server. */
      sandbox,
      sites,
      sync,
      close,
      /** Also syncs. */
      async addItem(item: Item): Promise<string> {
        const id = await seeded.addItem(item);
        await sync();
        return id;
      },
      lock: () => keyveil.send('account.lock'),
      unlock: () => keyveil.send('account.unlock', { password: seeded.account.password }),
      /** The key of the refusal, or 'allowed'. */
      async outcome(type: string, input?: unknown): Promise<string> {
        const answer = await keyveil.sendRaw(type, input);
        return answer.ok ? 'allowed' : answer.problem!.key;
      },
    };
  } catch (error) {
    await close();
    throw error;
  }
}
