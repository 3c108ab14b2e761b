// What the admin page works out about device binding from a snapshot. It handles no key.
import { canEdit } from '../access/combine.ts';
import type { Engine } from '../access/engine.ts';
import type { Item, Member, Organization } from '../access/organization.ts';
import { purposeOf } from '../access/reserved.ts';
import { isAdmin } from '../access/roles.ts';
import type { Device } from '../binding/record.ts';
import { PASSKEYS_PATH } from '../item/secret-fields.ts';
import { ItemType } from '../item/types.ts';

/** Whether another client can read a login. `unopened`: it is bound, and this device cannot tell more. */
export type Protection = 'notBound' | 'exposed' | 'protected' | 'unopened';

export function protectionOf({ binding }: Item): Protection {
  return !binding || binding.state === 'unfinished' ? 'notBound' : binding.state;
}

/** A login with a secret that binding covers, in a format that Keyveil writes. */
export function isBindable({ type, condition, secrets, binding }: Item): boolean {
  const covered = binding !== undefined || secrets.some((path) => path !== PASSKEYS_PATH);
  return type === ItemType.login && condition === 'whole' && covered;
}

/** The positions of the collections on which some member has an "except passwords" grant. */
export function restrictedCollections(engine: Engine): Set<number> {
  const { collections } = engine.organization;
  return new Set(
    collections.flatMap((marked, collection) =>
      !purposeOf(marked) && engine.restrictedOn[collection]?.length ? collection : [],
    ),
  );
}

/** The positions of the logins with a secret in those collections. Other clients read the trash too. */
export function restrictedLogins(engine: Engine): number[] {
  const restricted = restrictedCollections(engine);
  return engine.organization.items.flatMap(({ type, secrets }, at) => {
    const held = engine.collectionsOf[at]?.some((collection) => restricted.has(collection));
    return held && type === ItemType.login && secrets.some((path) => path !== PASSKEYS_PATH) ? at : [];
  });
}

const approvedIn = ({ binding }: Organization) =>
  binding?.devices.filter(({ withdrawn }) => !withdrawn) ?? [];

/** A fleet key is every member's device. */
function holderTest(devices: Device[]): (member: Member) => boolean {
  const holders = new Set(devices.map(({ member }) => member?.id));
  return ({ id }) => holders.has(id) || holders.has(undefined);
}

export function everHadDevice({ binding }: Organization, member: Member): boolean {
  return holderTest(binding?.devices ?? [])(member);
}

/** The devices that are still approved for someone who was revoked or removed. */
export function leftDevices(organization: Organization): Device[] {
  if (organization.gaps.includes('members')) return [];
  const present = new Set(
    organization.members.filter(({ status }) => status !== 'revoked').map(({ id }) => id),
  );
  return approvedIn(organization).filter(({ member }) => member && !present.has(member.id));
}

const recordPosition = ({ organization: { collections, binding } }: Engine) =>
  collections.findIndex(({ id }) => id === binding?.collectionId);

/** The members with an approved device whose sync does not bring the record. */
export function membersWithoutRecord(engine: Engine): Member[] {
  const [hasDevice, record] = [holderTest(approvedIn(engine.organization)), recordPosition(engine)];
  return engine.organization.members.filter(
    (member, at) => member.status === 'confirmed' && hasDevice(member) && !engine.onCollection(at, record),
  );
}

/** The logins that a stopped job left: bound halfway, or under a key that has been replaced. */
export function unfinishedLogins({ items }: Organization): Item[] {
  return items.filter(({ binding }) => binding?.state === 'unfinished' || binding?.oldKey);
}

export type BindingFinding = { members: number[]; items: number[] } & (
  | { kind: 'addedSecret' | 'addedAddress' | 'noDevice' | 'recordEditor' }
  | { kind: 'boundUnreadable'; fault: 'damaged' | 'elsewhere' }
  | { kind: 'leftDevice'; emails: string[] }
);

function loginFindings({ items }: Organization): BindingFinding[] {
  return items.flatMap(({ binding }, at): BindingFinding[] => {
    if (!binding) return [];
    const { fault, addedSecret, addedAddresses, removedAddresses } = binding;
    const about = { members: [], items: [at] };
    if (fault === 'damaged' || fault === 'elsewhere') return [{ kind: 'boundUnreadable', fault, ...about }];
    const kinds = [
      addedSecret && ('addedSecret' as const),
      addedAddresses.length + removedAddresses.length > 0 && ('addedAddress' as const),
    ];
    return kinds.flatMap((kind) => (kind ? { kind, ...about } : []));
  });
}

/** Those who reach one of these items, and have no device that would open it once it is bound. */
export function membersWithoutDevice(engine: Engine, items: number[]): number[] {
  const hasDevice = holderTest(approvedIn(engine.organization));
  const cutOff = new Set(membersWithoutRecord(engine));
  return engine.organization.members.flatMap((member, at) => {
    const lacks = !hasDevice(member) || cutOff.has(member);
    return lacks && items.some((item) => engine.onItem(at, item)) ? at : [];
  });
}

function withoutDevice(engine: Engine): Pick<BindingFinding, 'members' | 'items'> {
  const bound = engine.organization.items.flatMap(({ binding, trashed }, at) =>
    binding && !trashed ? at : [],
  );
  const members = membersWithoutDevice(engine, bound);
  return { members, items: bound.filter((item) => members.some((member) => engine.onItem(member, item))) };
}

/** Whoever can write to the record can add a device to it. Owners and Admins are meant to. */
function recordEditors(engine: Engine): number[] {
  const { members, collections, binding } = engine.organization;
  const holding = collections.flatMap(({ id }, at) => (binding?.noteCollectionIds.includes(id) ? at : []));
  return members.flatMap((member, at) => {
    const edits =
      engine.footings[at]?.adminRoute === 'write' ||
      holding.some((collection) => canEdit(engine.onCollection(at, collection)));
    return edits && !isAdmin(member) ? at : [];
  });
}

export function bindingFindings(engine: Engine): BindingFinding[] {
  const { organization } = engine;
  const found = loginFindings(organization);
  if (!organization.binding) return found;
  const [lacking, editors] = [withoutDevice(engine), recordEditors(engine)];
  const emails = [...new Set(leftDevices(organization).map(({ member }) => member?.email ?? ''))];
  if (lacking.members.length > 0) found.push({ kind: 'noDevice', ...lacking });
  if (editors.length > 0) found.push({ kind: 'recordEditor', members: editors, items: [] });
  if (emails.length > 0) found.push({ kind: 'leftDevice', emails, members: [], items: [] });
  return found;
}
