// Reads an organisation with the product's own code, outside a browser.
import { canEdit, showsPasswords } from '../../../src/core/access/combine.ts';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { grantOf, type ServerKind } from '../../../src/core/access/model.ts';
import type { Organization } from '../../../src/core/access/organization.ts';
import { assembleOrganization } from '../../../src/core/audit/snapshot/snapshot.ts';
import { parseKey } from '../../../src/core/crypto/keys.ts';
import { Problem } from '../../../src/core/problem.ts';
import { organizationReads } from '../../../src/core/server/organization.ts';
import { parseSync } from '../../../src/core/server/sync-schema.ts';
import { subjectOf } from '../../../src/core/vault/profile.ts';

export const refusal = (status: number) => Object.assign(new Problem('rule_unknown'), { status });

/** `get` answers a path below `/api`; `sync` is the reader's own. */
export function readAs(
  sync,
  organizationId: string,
  key: Uint8Array,
  get: (path: string) => unknown,
  server: ServerKind = 'vaultwarden',
) {
  const reply = parseSync(sync);
  return assembleOrganization({
    organizationId,
    key: parseKey(new Uint8Array(key)),
    reads: organizationReads({ request: async (_method, path) => get(path) }, organizationId),
    overview: {
      subject: subjectOf(reply, server),
      organizations: reply.profile.organizations,
      collections: reply.collections.map((own) => ({ ...own, grant: grantOf(own), count: 0 })),
    },
    ownItems: async () => reply.ciphers.filter((cipher) => cipher.organizationId === organizationId),
  });
}

/** Each member's items by e-mail and item id, in the words of the recordings. */
export function predictedAccess(organization: Organization): Record<string, Record<string, string>> {
  const engine = buildEngine(organization);
  const word = (grant) => (canEdit(grant) ? 'Edit' : 'View') + (showsPasswords(grant) ? '' : 'Hidden');
  const itemsOf = (member: number) =>
    organization.items.flatMap(({ id }, at) =>
      engine.onItem(member, at) ? [[id, word(engine.onItem(member, at))]] : [],
    );
  return Object.fromEntries(
    organization.members.map(({ email }, at) => [email, Object.fromEntries(itemsOf(at))]),
  );
}
