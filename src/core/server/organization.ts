import * as v from 'valibot';
import { Problem } from '../problem.ts';
import type { Api } from './api.ts';

const list = <Schema extends v.GenericSchema>(entry: Schema) => v.nullish(v.array(entry), []);
const flag = v.nullish(v.boolean(), false);
const text = v.nullish(v.string(), null);

// A missing flag is malformed: a guess either way would misreport who sees a password.
const grant = v.object({ id: v.string(), readOnly: v.boolean(), hidePasswords: v.boolean(), manage: flag });

const member = v.object({
  id: v.string(),
  userId: text,
  name: text,
  email: text,
  type: v.number(),
  status: v.number(),
  permissions: v.nullish(v.record(v.string(), v.unknown()), {}),
  accessAll: v.nullish(v.boolean(), null),
  groups: list(v.string()),
  externalId: text,
  accessSecretsManager: flag,
  claimedByOrganization: flag,
  collections: list(v.object({ id: v.string() })),
});

const group = v.object({
  id: v.string(),
  name: v.nullish(v.string(), ''),
  accessAll: flag,
  externalId: text,
  collections: list(grant),
});

const collection = v.object({
  id: v.string(),
  name: text,
  externalId: text,
  users: list(grant),
  groups: list(grant),
});

const event = v.object({
  type: v.number(),
  date: v.pipe(v.string(), v.transform(Date.parse), v.finite()),
  actingUserId: text,
  cipherId: text,
  collectionId: text,
  groupId: text,
  organizationUserId: text,
  deviceType: v.nullish(v.number(), null),
  ipAddress: text,
});

export type WireGrant = v.InferOutput<typeof grant>;
export type WireMember = v.InferOutput<typeof member>;
export type WireGroup = v.InferOutput<typeof group>;
export type WireCollection = v.InferOutput<typeof collection>;
/** `date` is in epoch milliseconds. */
export type LoggedEvent = v.InferOutput<typeof event>;

/** The official server refuses with 400, 403 or 404, and Vaultwarden's role guards with 401. */
const REFUSALS: readonly unknown[] = [400, 401, 403, 404];
const LARGE_REPLY = { timeoutMs: 300_000 };
const MAX_PAGES = 1000;

async function read<Schema extends v.GenericSchema>(api: Api, path: string, schema: Schema) {
  let reply: unknown;
  try {
    reply = await api.request('GET', path, LARGE_REPLY);
  } catch (error) {
    if (error instanceof Problem && 'status' in error && REFUSALS.includes(error.status)) return null;
    throw error;
  }
  const parsed = v.safeParse(schema, reply, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const request = path.replace(/\?.*/, '');
  throw new Problem('admin_malformed', { request, where: v.getDotPath(parsed.issues[0]) ?? 'data' });
}

function readPage<Entry extends v.GenericSchema>(api: Api, path: string, entry: Entry, token: string | null) {
  const next = token ? `${path.includes('?') ? '&' : '?'}continuationToken=${encodeURIComponent(token)}` : '';
  return read(api, path + next, v.object({ data: v.nullable(v.array(entry), []), continuationToken: text }));
}

async function readList<Entry extends v.GenericSchema>(api: Api, path: string, entry: Entry) {
  const pages: v.InferOutput<Entry>[][] = [];
  let token: string | null = null;
  while (pages.length < MAX_PAGES) {
    const page: { data: unknown[]; continuationToken: string | null } | null = await readPage(
      api,
      path,
      entry,
      token,
    );
    if (!page) return null;
    pages.push(page.data);
    if (!(token = page.continuationToken)) return pages.flat(1);
  }
  throw new Problem('admin_malformed', { request: path.replace(/\?.*/, ''), where: 'continuationToken' });
}

/** The admin reads of one organisation. Each gives null when the server refuses it, and throws on any other fault. */
export function organizationReads(api: Api, organizationId: string) {
  const id = encodeURIComponent(organizationId);
  const root = `/organizations/${id}`;
  return {
    members: () => readList(api, `${root}/users?includeGroups=true&includeCollections=true`, member),
    /** Without groups, permissions or access-all. */
    memberNames: () => readList(api, `${root}/users/mini-details`, member),
    groups: () => readList(api, `${root}/groups/details`, group),
    /** Without grants. */
    groupNames: () => readList(api, `${root}/groups`, group),
    /** On Vaultwarden these are not the stored grants. */
    collections: () => readList(api, `${root}/collections/details`, collection),
    storedGrants: (collectionId: string) =>
      read(api, `${root}/collections/${encodeURIComponent(collectionId)}/users`, v.array(grant)),
    /**
     * Every secret's ciphertext, without any member's flags: never for the vault, and never for a page. Unless
     * asked, the official server leaves out members' My Items, also from the collections of a shared item.
     */
    items(withMyItems: boolean) {
      const query = `organizationId=${id}${withMyItems ? '&includeMemberItems=true' : ''}`;
      return readList(api, `/ciphers/organization-details?${query}`, v.looseObject({ id: v.string() }));
    },
    /** One page, newest first. */
    events(start: number, end: number, token: string | null) {
      const range = `start=${new Date(start).toISOString()}&end=${new Date(end).toISOString()}`;
      return readPage(api, `${root}/events?${range}`, event, token);
    },
  };
}

export type OrganizationReads = ReturnType<typeof organizationReads>;
