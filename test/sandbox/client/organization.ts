import { isDeepStrictEqual } from 'node:util';
import { GRANTS, ROLE, STATUS, grantName, type GrantName, type Json } from '../wire.ts';
import type { Account } from './account.ts';
import { decrypt, encrypt, makeKey, wrapKey } from './crypto.ts';
import { encryptItem, type PlainItem } from './items.ts';

export type Organization = Awaited<ReturnType<typeof createOrganization>>;

/** Grants by the id of the other side: a collection, a membership or a group. */
export type Grants = Record<string, GrantName>;

export interface MemberOptions {
  /** `custom-all` is Custom with the three collection permissions, the only ones Vaultwarden keeps. */
  role?: keyof typeof ROLE | 'custom-all';
  /** A Custom member's permissions on the official server. */
  permissions?: string[];
  grants?: Grants;
  groups?: string[];
}

const toWire = (grants: Grants = {}) => Object.entries(grants).map(([id, name]) => ({ id, ...GRANTS[name] }));
const fromWire = (list: Json[]): Grants => Object.fromEntries(list.map((g) => [g.id, grantName(g)]));

function memberBody({ role = 'user', permissions = [], grants, groups = [] }: MemberOptions) {
  const all = role === 'custom-all';
  return {
    type: all ? ROLE.custom : ROLE[role],
    permissions: {
      createNewCollections: all,
      editAnyCollection: all,
      deleteAnyCollection: all,
      ...Object.fromEntries(permissions.map((name) => [name, true])),
    },
    collections: toWire(grants),
    groups,
  };
}

/** Creates an organisation with no collections, and returns a client that acts as its Owner. */
export async function createOrganization(owner: Account, name: string) {
  const key = makeKey();
  const created = await owner.request('POST', '/api/organizations', {
    name,
    billingEmail: owner.email,
    planType: 0,
    collectionName: encrypt('Default', key),
    key: wrapKey(key, owner.publicKey),
  });
  const id: string = created.id;
  /** `path` starts below the organisation, as in `/users`. */
  const request = (method: string, path: string, body?: unknown) =>
    owner.request(method, `/api/organizations/${id}${path}`, body);
  const list = async (path: string): Promise<Json[]> => (await request('GET', path)).data;
  for (const first of await list('/collections')) await request('DELETE', `/collections/${first.id}`);

  const members = () => list('/users?includeGroups=true&includeCollections=true');
  const memberId = async (email: string): Promise<string> =>
    (await list('/users/mini-details')).find((member) => member.email === email.toLowerCase()).id;
  const revoke = (member: string) => request('PUT', `/users/${member}/revoke`);
  const itemBody = async (item: PlainItem) => ({
    ...encryptItem(item, key),
    organizationId: id,
    encryptedFor: await owner.userId(),
  });

  async function invite(email: string, options: MemberOptions = {}): Promise<string> {
    await request('POST', '/users/invite', { emails: [email], ...memberBody(options) });
    return memberId(email);
  }

  /** The grants as stored. The `details` replies of collections would inflate them. */
  async function collectionGrants(collection: string): Promise<{ members: Grants; groups: Grants }> {
    const groups = (await list('/groups/details')).flatMap((group) =>
      group.collections.filter((g: Json) => g.id === collection).map((g: Json) => ({ ...g, id: group.id })),
    );
    return {
      members: fromWire(await request('GET', `/collections/${collection}/users`)),
      groups: fromWire(groups),
    };
  }

  const setOne = (side: 'members' | 'groups') =>
    async function (holder: string, collection: string, grant: GrantName | null): Promise<void> {
      const grants = await collectionGrants(collection);
      if (grant) grants[side][holder] = grant;
      else delete grants[side][holder];
      const stored = (await list('/collections')).find((c) => c.id === collection);
      const body = { ...stored, users: toWire(grants.members), groups: toWire(grants.groups) };
      await request('PUT', `/collections/${collection}`, body);
    };

  return {
    id,
    name,
    key,
    owner,
    request,
    members,
    memberId,
    invite,
    /** Invites the account and takes it to `status`, confirmed by default. Returns the membership id. */
    async addMember(
      account: Account,
      options: MemberOptions & { status?: Exclude<keyof typeof STATUS, 'invited'> } = {},
    ): Promise<string> {
      const member = await invite(account.email, options);
      if (options.status === 'accepted') return member;
      await request('POST', `/users/${member}/confirm`, {
        key: wrapKey(key, account.publicKey),
        defaultUserCollectionName: encrypt('My Items', key),
      });
      if (options.status === 'revoked') await revoke(member);
      return member;
    },
    /** Replaces the member's role, grants and groups. */
    setMember: (member: string, options: MemberOptions) =>
      request('PUT', `/users/${member}`, memberBody(options)),
    revoke,
    restore: (member: string) => request('PUT', `/users/${member}/restore`),
    remove: (member: string) => request('DELETE', `/users/${member}`),
    destroy: () => request('DELETE', '', { masterPasswordHash: owner.loginHash }),

    async createCollection(
      title: string,
      grants: { members?: Grants; groups?: Grants } = {},
    ): Promise<string> {
      const body = {
        name: encrypt(title, key),
        users: toWire(grants.members),
        groups: toWire(grants.groups),
      };
      return (await request('POST', '/collections', body)).id;
    },
    collections: async (): Promise<Json[]> =>
      (await list('/collections')).map((c) => ({ ...c, name: decrypt(c.name, key).toString() })),
    collectionGrants,
    /** Changes one member's grant on one collection; null withdraws it. */
    setGrant: setOne('members'),
    setGroupGrant: setOne('groups'),
    async createGroup(
      title: string,
      {
        members: users = [],
        grants,
        accessAll,
      }: { members?: string[]; grants?: Grants; accessAll?: boolean } = {},
    ): Promise<string> {
      return (
        await request('POST', '/groups', { name: title, users, collections: toWire(grants), accessAll })
      ).id;
    },
    groups: () => list('/groups/details'),

    /** Returns the new item's id. */
    async createItem(item: PlainItem, collectionIds: string[]): Promise<string> {
      const body = { cipher: await itemBody(item), collectionIds };
      return (await owner.request('POST', '/api/ciphers/create', body)).id;
    },
    /** Replaces the whole item. */
    updateItem: async (item: string, values: PlainItem) =>
      owner.request('PUT', `/api/ciphers/${item}`, await itemBody(values)),
    setItemCollections: (item: string, collectionIds: string[]) =>
      owner.request('PUT', `/api/ciphers/${item}/collections_v2`, { collectionIds }),
    /** Many items in one request. Vaultwarden takes 20 MB at most, and sends no push. */
    async importItems(items: (PlainItem & { collectionIds: string[] })[]): Promise<void> {
      const collections = await list('/collections');
      const index = new Map(collections.map((collection, at) => [collection.id, at]));
      await owner.request('POST', `/api/ciphers/import-organization?organizationId=${id}`, {
        ciphers: await Promise.all(items.map(itemBody)),
        collections: collections.map((collection) => ({ ...collection, users: [], groups: [] })),
        collectionRelationships: items.flatMap(({ collectionIds }, at) =>
          collectionIds.map((collection) => ({ key: at, value: index.get(collection) })),
        ),
      });
    },

    setPolicy: (type: number, data: unknown = null, enabled = true) =>
      request('PUT', `/policies/${type}`, { policy: { enabled, data } }),
    /** The whole log from a day ago to a day ahead, newest first. */
    async events(): Promise<Json[]> {
      const day = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();
      const events: Json[] = [];
      for (let next: string | null = ''; next !== null;) {
        const page = await request('GET', `/events?start=${day(-1)}&end=${day(1)}${next}`);
        const repeats = isDeepStrictEqual(page.data[0], events.at(-1));
        events.push(...page.data.slice(repeats ? 1 : 0));
        next = page.continuationToken ? `&continuationToken=${page.continuationToken}` : null;
      }
      return events;
    },
  };
}
