import * as v from 'valibot';
import { Problem } from '../problem.ts';
import type { Api } from './api.ts';
import { ServerProblem } from './http.ts';
import type { WireGrant } from './organization.ts';

// Each body is complete. Both servers replace what a list covers, and Vaultwarden clears a list that is left out.
export interface MemberBody {
  type: number;
  /** Never null, which Vaultwarden refuses. */
  permissions: Record<string, unknown>;
  accessAll: boolean;
  accessSecretsManager: boolean;
  collections: WireGrant[];
  groups: string[];
  /** Encrypted. The official server needs it to give My Items to an Admin who becomes a User. */
  defaultUserCollectionName?: string;
}

interface GroupBody {
  name: string;
  accessAll: boolean;
  externalId: string | null;
  collections: WireGrant[];
  users: string[];
}

interface CollectionBody {
  /** Encrypted with the organisation's key. */
  name: string;
  externalId: string | null;
  users: WireGrant[];
  groups: WireGrant[];
}

const CUSTOM_ROLE = 4;

const storedMember = v.object({
  userId: v.nullish(v.string()),
  permissions: v.nullish(v.record(v.string(), v.unknown()), {}),
  accessPam: v.nullish(v.boolean(), false),
});

const publicKeys = v.object({
  data: v.array(v.object({ id: v.string(), key: v.nullish(v.string()) })),
});

/** The writes to one organisation, and the reads that only a write needs. */
export function organizationWrites(api: Api, organizationId: string) {
  const pathOf = (parts: string[]) =>
    `/organizations/${[organizationId, ...parts].map(encodeURIComponent).join('/')}`;
  const call = (method: 'GET' | 'POST' | 'PUT' | 'DELETE', parts: string[], body?: unknown) =>
    api.request(method, pathOf(parts), { body });

  async function read<Schema extends v.GenericSchema>(schema: Schema, parts: string[], body?: unknown) {
    const parsed = v.safeParse(schema, await call(body ? 'POST' : 'GET', parts, body));
    if (parsed.success) return parsed.output;
    throw new Problem('admin_malformed', {
      request: pathOf(parts),
      where: v.getDotPath(parsed.issues[0]) ?? 'data',
    });
  }

  const save = (kind: string, id: string | null, body: unknown) =>
    id === null ? call('POST', [kind], body) : call('PUT', [kind, id], body);

  return {
    invite: (emails: string[], body: MemberBody) => call('POST', ['users', 'invite'], { ...body, emails }),
    /** Carries over the rights that Keyveil has no control for, which a save would otherwise take away. */
    async saveMember(id: string, body: MemberBody) {
      const { permissions, accessPam } = await read(storedMember, ['users', id]);
      // The official server stores permissions for any role, and they would revive with the Custom role.
      const carried = body.type === CUSTOM_ROLE ? permissions : {};
      await save('users', id, { ...body, accessPam, permissions: { ...carried, ...body.permissions } });
    },
    /** Null for someone who has no account keys yet. */
    async publicKey(id: string): Promise<{ userId: string; key: string } | null> {
      const { data } = await read(publicKeys, ['users', 'public-keys'], { ids: [id] });
      const key = data.find((entry) => entry.id === id)?.key;
      // On PostgreSQL, MySQL and SQLite, Bitwarden sends the key with a user id of all zeros.
      const userId = key && (await read(storedMember, ['users', id])).userId;
      return userId && key ? { userId, key } : null;
    },
    confirm: (id: string, key: string, defaultUserCollectionName: string) =>
      call('POST', ['users', id, 'confirm'], { key, defaultUserCollectionName }),
    reinvite: (id: string) => call('POST', ['users', id, 'reinvite']),
    revoke: (id: string) => call('PUT', ['users', id, 'revoke']),
    /** Only the newer route gives the member My Items. Servers before 2026.2 lack it. */
    async restore(id: string, defaultUserCollectionName: string | undefined) {
      const plainly = () => call('PUT', ['users', id, 'restore']);
      if (!defaultUserCollectionName) return plainly();
      return call('PUT', ['users', id, 'restore', 'vnext'], { defaultUserCollectionName }).catch((error) => {
        if (!(error instanceof ServerProblem && error.status === 404)) throw error;
        return plainly();
      });
    },
    remove: (id: string) => call('DELETE', ['users', id]),
    groupMembers: (id: string) => read(v.array(v.string()), ['groups', id, 'users']),
    saveGroup: (id: string | null, body: GroupBody) => save('groups', id, body),
    deleteGroup: (id: string) => call('DELETE', ['groups', id]),
    saveCollection: (id: string | null, body: CollectionBody) => save('collections', id, body),
    deleteCollection: (id: string) => call('DELETE', ['collections', id]),
  };
}

export type OrganizationWrites = ReturnType<typeof organizationWrites>;
