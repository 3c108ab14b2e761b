import { byPermission, decideCapability } from './capabilities.ts';
import { allow, type Decision, deny } from './decision.ts';
import type { Membership, ServerKind } from './model.ts';
import { isAdmin, isManager } from './roles.ts';

export interface CollectionFacts {
  kind: 'collection';
  organizationId: string;
  collectionId: string;
  /** The asker holds a Manage grant on it that the server counts. */
  manages: boolean;
  /** The asker has a direct grant on it. */
  assigned: boolean;
  /** No member or group has Manage on it. */
  unmanaged: boolean;
}

/**
 * `editCollection` covers its name and grants. `grantToMember`, `grantToGroup` and `grantToSelf` are
 * for a grant that is set from a member's or a group's side.
 */
export type CollectionAction =
  | 'editCollection'
  | 'deleteCollection'
  | 'grantToMember'
  | 'grantToGroup'
  | 'grantToSelf';

/** The grants that a collection would be saved with. */
export interface CollectionDraft {
  kind: 'collectionDraft';
  organizationId: string;
  hasManager: boolean;
}

function administer(
  server: ServerKind,
  held: Membership,
  facts: CollectionFacts,
  deleting: boolean,
): Decision {
  const overAll = decideCapability(server, held, deleting ? 'deleteAnyCollection' : 'editAnyCollection');
  if (overAll.allow) return overAll;
  if (!facts.manages) {
    if (!isAdmin(held)) return deny('rule_needsManage');
    return facts.unmanaged ? allow('rule_unmanaged') : overAll;
  }
  const grants = [{ collectionId: facts.collectionId, grant: 'manage' as const }];
  if (server === 'vaultwarden') {
    return isManager(held) ? allow('rule_byManage', grants) : deny('rule_manageNeedsRole', grants);
  }
  const limited = deleting && held.settings.limitCollectionDeletion && !isAdmin(held);
  return limited ? deny('rule_deletionLimited', grants) : allow('rule_byManage', grants);
}

export function decideCollection(
  server: ServerKind,
  held: Membership,
  action: CollectionAction,
  facts: CollectionFacts,
): Decision {
  const open = server === 'vaultwarden' || held.settings.allowAdminAccessToAllCollectionItems;
  switch (action) {
    case 'editCollection':
    case 'deleteCollection':
      return administer(server, held, facts, action === 'deleteCollection');
    case 'grantToSelf':
    case 'grantToMember':
    case 'grantToGroup': {
      const side = byPermission(server, held, action === 'grantToGroup' ? 'manageGroups' : 'manageUsers');
      if (!side.allow || open) return side;
      if (action === 'grantToSelf' && !facts.assigned) return deny('rule_noSelfAssignment');
      return administer(server, held, facts, false);
    }
    default:
      return deny('rule_unknown');
  }
}

export function decideDraft(server: ServerKind, held: Membership, { hasManager }: CollectionDraft): Decision {
  const needed = server === 'bitwarden' && !held.settings.allowAdminAccessToAllCollectionItems;
  return needed && !hasManager ? deny('rule_needsManager') : allow('rule_noObjection');
}
