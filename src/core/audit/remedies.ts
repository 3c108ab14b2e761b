// What can be done about a finding from the admin page, the narrowest first.
import { canEdit } from '../access/combine.ts';
import type { Engine } from '../access/engine.ts';
import type { Grant } from '../access/model.ts';
import { parseSaved } from '../address/saved.ts';
import { isBindable, protectionOf } from './binding.ts';
import type { Finding } from './findings.ts';
import type { Change, GrantEdits } from './plan/change.ts';

type ChangeName =
  | 'takeOut'
  | 'hideForMembers'
  | 'hideForGroup'
  | 'dropDirect'
  | 'leaveGroup'
  | 'makeUsers'
  | 'matchHost'
  | 'useHttps'
  | 'viewRecordOnly';

export type Remedy =
  /** `collectionId` and `groupId` are what it is about, for its name. */
  | { name: ChangeName; change: Change; collectionId?: string; groupId?: string }
  | { name: 'bind'; itemId: string }
  | { name: 'accept' | 'reject'; itemId: string; part: 'secrets' | 'addresses' }
  | { name: 'finish' };

/** The same grant with "except passwords". Can manage has no such form. */
const hidden = (grant: Grant | null): Grant => (canEdit(grant) ? 'editHidden' : 'viewHidden');

/** A direct grant overrides a member's groups, so it changes nothing for anyone else. */
function hideForMembers(engine: Engine, members: number[], collectionId: string): Remedy {
  const { organization } = engine;
  const collection = organization.collections.findIndex(({ id }) => id === collectionId);
  const edits = members.map((at) => [
    organization.members[at]!.id,
    hidden(engine.onCollection(at, collection)),
  ]);
  const change: Change = { kind: 'collection', id: collectionId, members: Object.fromEntries(edits) };
  return { name: 'hideForMembers', change, collectionId };
}

function forDefeat(engine: Engine, finding: Extract<Finding, { kind: 'defeated' }>): Remedy[] {
  const { members, groups, items, selfId } = engine.organization;
  const { cause, collectionId, byId } = finding;
  const ids = finding.members.map((at) => members[at]!.id);
  const each = <Value>(value: Value) => Object.fromEntries(ids.map((id) => [id, value]));
  const groupId = byId ?? '';
  const leaveGroup: Remedy = {
    name: 'leaveGroup',
    change: { kind: 'group', id: groupId, members: each(false) },
    groupId,
  };

  switch (cause) {
    case 'collection': {
      if (byId === null) return [];
      const itemIds = finding.items.map((at) => items[at]!.id);
      const change: Change = { kind: 'takeOut', collectionId: byId, itemIds };
      return [{ name: 'takeOut', change, collectionId: byId }, hideForMembers(engine, finding.members, byId)];
    }
    case 'group': {
      const held = groups
        .find(({ id }) => id === byId)
        ?.grants.find((grant) => grant.collectionId === collectionId);
      const change: Change = {
        kind: 'collection',
        id: collectionId,
        groups: { [groupId]: hidden(held?.grant ?? null) },
      };
      return [
        hideForMembers(engine, finding.members, collectionId),
        { name: 'hideForGroup', change, collectionId, groupId },
        leaveGroup,
      ];
    }
    case 'direct':
      return [
        hideForMembers(engine, finding.members, collectionId),
        {
          name: 'dropDirect',
          change: { kind: 'collection', id: collectionId, members: each(null) },
          collectionId,
        },
      ];
    case 'groupAccessAll':
      return [leaveGroup];
    case 'role':
    case 'accessAll':
    case 'adminRoute':
      // One click must not cost the admin this page.
      return ids.includes(selfId) ? [] : [{ name: 'makeUsers', change: { kind: 'makeUsers', ids } }];
    case 'myItems':
      return [];
  }
}

/** A role or access to all collections passes over grants, and takes the Members tab. */
function forRecordEditors(engine: Engine, members: number[]): Remedy[] {
  const { organization } = engine;
  const byGrant = members.filter(
    (at) => !engine.footings[at]?.blanket && engine.footings[at]?.adminRoute !== 'write',
  );
  const edits: GrantEdits = Object.fromEntries(
    byGrant.map((at) => [organization.members[at]!.id, 'viewHidden']),
  );
  const id = organization.binding?.collectionId;
  return id && byGrant.length > 0
    ? [{ name: 'viewRecordOnly', change: { kind: 'collection', id, members: edits } }]
    : [];
}

export function remediesFor(engine: Engine, finding: Finding): Remedy[] {
  const { items, binding } = engine.organization;
  const item = items[finding.items[0] ?? -1];
  const itemId = item?.id ?? '';
  const bindable = binding && item && isBindable(item) && protectionOf(item) === 'notBound';
  const bind: Remedy[] = bindable ? [{ name: 'bind', itemId }] : [];
  switch (finding.kind) {
    case 'defeated':
      return forDefeat(engine, finding);
    case 'looseAddress': {
      const { uri, flaw } = finding;
      // No host can be told from a regular expression.
      const byPattern = item?.addresses.some((each) => each.uri === uri && each.flaws.includes('regex'));
      if (byPattern || !parseSaved(uri)) return bind;
      const https = flaw === 'http';
      return [
        { name: https ? 'useHttps' : 'matchHost', change: { kind: 'tighten', itemId, uri, https } },
        ...bind,
      ];
    }
    case 'otherClient':
      return bind;
    case 'addedSecret':
    case 'addedAddress': {
      const part = finding.kind === 'addedSecret' ? 'secrets' : 'addresses';
      return (['reject', 'accept'] as const).map((name) => ({ name, itemId, part }));
    }
    case 'leftDevice':
      return [{ name: 'finish' }];
    case 'recordEditor':
      return forRecordEditors(engine, finding.members);
    default:
      return [];
  }
}
