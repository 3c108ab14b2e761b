// An admin's changes to the device record. Each reads the server afresh, and can be run again if it is cut short.
import { buildEngine } from '../../core/access/engine.ts';
import type { DeviceBinding, Member, Organization } from '../../core/access/organization.ts';
import { isAdmin } from '../../core/access/roles.ts';
import { leftDevices, membersWithoutRecord } from '../../core/audit/binding.ts';
import { parseIdentity, recipientOf } from '../../core/binding/age.ts';
import { type DeviceCode, readDeviceCode } from '../../core/binding/device-code.ts';
import { type Keyring, requireSoundRecord } from '../../core/binding/keyring.ts';
import { entriesForNewKey, missingEntries, tidyingOf } from '../../core/binding/record-changes.ts';
import {
  approvedDevices,
  type Device,
  DEVICE_RECORD,
  type Entry,
  isKeyDue,
  recordOf,
} from '../../core/binding/record.ts';
import { Problem } from '../../core/problem.ts';
import { requireSession } from '../account/session.ts';
import { readOrganization, requireCapability } from '../admin/read.ts';
import { addEntries, grantOnReserved, makeReserved, rewriteNotes } from '../admin/reserved-writes.ts';
import { keepAwakeDuring } from '../sync/keep-awake.ts';
import { sync } from '../sync/sync.ts';
import { describeThisDevice, readKeyring } from './device.ts';

/** A new key, then its links, with room for another admin's changes in between. */
const ROUNDS = 6;

function asAdmin<Result>(organizationId: string, work: (organization: Organization) => Promise<Result>) {
  return navigator.locks.request('device record', async () => {
    await sync();
    await requireCapability(organizationId, 'manageBinding');
    const working = readOrganization(organizationId).then(work);
    // A sync makes open pages read the organisation again, also after a failure. It reports its own faults.
    return keepAwakeDuring(working).finally(() => sync().catch(() => {}));
  });
}

interface OpenRecord {
  organization: Organization;
  binding: DeviceBinding;
  keyring: Keyring;
  recoveryKey?: string;
}

const placeOf = ({ organization, binding }: OpenRecord) => ({
  organizationId: organization.id,
  collectionId: binding.collectionId,
});

/** On Bitwarden an admin syncs only the collections that they are assigned to, so this may assign them. */
async function openRecord(organization: Organization, recoveryKey?: string): Promise<OpenRecord> {
  const { binding, members, collections, selfId } = organization;
  if (!binding) throw new Problem('binding_off');
  requireSoundRecord(binding);
  const held = buildEngine(organization).onCollection(
    members.findIndex(({ id }) => id === selfId),
    collections.findIndex(({ id }) => id === binding.collectionId),
  );
  if (held !== 'manage') await grantOnReserved(organization, binding.collectionId, { [selfId]: 'manage' });
  await sync();
  const keyring = await readKeyring(organization.id, recoveryKey);
  requireSoundRecord(keyring.record);
  if (keyring.record.keys.length === 0) throw new Problem('binding_record_damaged');
  return { organization, binding, keyring, recoveryKey };
}

async function stamp(): Promise<Device['approved']> {
  return { by: (await requireSession()).email, at: new Date().toISOString() };
}

async function approvalOf(recipient: string, label: string, holder: Member | null): Promise<Device> {
  const member = holder && { id: holder.id, userId: holder.userId ?? '', email: holder.email };
  return { kind: 'device', id: crypto.randomUUID(), recipient, member, label, approved: await stamp() };
}

async function withdrawalsOf(devices: Device[]): Promise<Device[]> {
  const withdrawn = await stamp();
  return devices.map((device) => ({ ...device, withdrawn }));
}

/** Lets each member with an approved device read the record. It holds nothing that "except passwords" hides. */
async function grantRecord(organizationId: string): Promise<void> {
  const organization = await readOrganization(organizationId);
  const lacking = membersWithoutRecord(buildEngine(organization));
  if (!organization.binding || lacking.length === 0) return;
  const grants = lacking.map((member) => [member.id, isAdmin(member) ? 'manage' : 'viewHidden']);
  await grantOnReserved(organization, organization.binding.collectionId, Object.fromEntries(grants));
}

/** Adds the entries, withdraws the devices of those who left, and then does whatever the record still lacks. */
async function settle(opened: OpenRecord, added: Device[]): Promise<void> {
  const { organization, recoveryKey } = opened;
  const place = placeOf(opened);
  let { keyring } = opened;
  let entries: Entry[] = [...added, ...(await withdrawalsOf(leftDevices(organization)))];
  for (let round = 0; round < ROUNDS; round++) {
    if (entries.length > 0) {
      await addEntries(place, DEVICE_RECORD, entries);
      await sync();
      keyring = await readKeyring(organization.id, recoveryKey);
      requireSoundRecord(keyring.record);
    }
    entries = await missingEntries(keyring);
    if (entries.length === 0) break;
  }
  if (isKeyDue(keyring.record)) throw new Problem('binding_keyNotReplaced');
  await grantRecord(organization.id);
  await rewriteNotes(place, DEVICE_RECORD, tidyingOf(keyring.record));
}

async function requireKey(typed: string): Promise<string> {
  const identity = await parseIdentity(typed);
  if (!identity)
    throw new Problem(/AGE-SECRET-KEY-/i.test(typed) ? 'binding_keyDamaged' : 'binding_keyForeign');
  return identity;
}

function holderOf({ members }: Organization, { userId, email }: DeviceCode): Member {
  const member = members.find((each) => each.userId === userId);
  if (!member) throw new Problem('binding_notMember', { email });
  if (member.status !== 'confirmed') throw new Problem('binding_notConfirmed', { email: member.email });
  return member;
}

async function approvalOfThisDevice(organization: Organization): Promise<Device> {
  const own = await describeThisDevice();
  return approvalOf(own.recipient, own.label, holderOf(organization, own));
}

/** Makes the record in one note, with this device approved. */
export function turnOn(organizationId: string, recoveryKey: string): Promise<void> {
  return asAdmin(organizationId, async (organization) => {
    if (organization.binding) throw new Problem('binding_alreadyOn');
    const recovery = await recipientOf(await requireKey(recoveryKey));
    const device = await approvalOfThisDevice(organization);
    const collectionId = await makeReserved(organization, 'deviceRecord', DEVICE_RECORD.name);
    const entries = [device, ...(await entriesForNewKey(recordOf([device]), recovery))];
    await addEntries({ organizationId, collectionId }, DEVICE_RECORD, entries);
    await sync();
    // Another admin may have turned it on at the same moment, with another recovery key.
    const keyring = await readKeyring(organizationId);
    requireSoundRecord(keyring.record);
    if ((await keyring.key(keyring.record.keys[0]?.id ?? ''))?.recovery !== recovery)
      throw new Problem('binding_alreadyOn');
  });
}

export interface ClaimedDevice {
  memberId: string;
  email: string;
  label: string;
}

/** Whose device a code says that it is. Changes nothing. */
export async function checkCode(organizationId: string, typed: string): Promise<ClaimedDevice> {
  await requireCapability(organizationId, 'manageBinding');
  const code = await readDeviceCode(typed);
  const organization = await readOrganization(organizationId);
  const holder = holderOf(organization, code);
  if (
    organization.binding?.devices.some(
      ({ recipient, withdrawn }) => recipient === code.recipient && !withdrawn,
    )
  )
    throw new Problem('binding_alreadyApproved');
  return { memberId: holder.id, email: holder.email, label: code.label };
}

async function approveOnce(organization: Organization, approval: Device): Promise<void> {
  const opened = await openRecord(organization);
  const { record, standing } = opened.keyring;
  if (standing !== 'approved') throw new Problem('binding_adminNotApproved');
  if (!(await opened.keyring.key(record.keys[0]!.id))) throw new Problem('rule_bound_noKey');
  const known = approvedDevices(record).some(({ recipient }) => recipient === approval.recipient);
  await settle(opened, known ? [] : [approval]);
}

export function approve(organizationId: string, typed: string): Promise<void> {
  return asAdmin(organizationId, async (organization) => {
    const code = await readDeviceCode(typed);
    await approveOnce(
      organization,
      await approvalOf(code.recipient, code.label, holderOf(organization, code)),
    );
  });
}

export function approveFleetKey(organizationId: string, fleetKey: string): Promise<void> {
  return asAdmin(organizationId, async (organization) => {
    const recipient = await recipientOf(await requireKey(fleetKey));
    await approveOnce(organization, await approvalOf(recipient, '', null));
  });
}

/** Any admin can withdraw, and so stop saves under the old key. Only an approved device can make the new one. */
export function withdraw(organizationId: string, deviceId: string): Promise<void> {
  return asAdmin(organizationId, async (organization) => {
    const opened = await openRecord(organization);
    const { record } = opened.keyring;
    const recipient = record.devices.find(({ id }) => id === deviceId)?.recipient;
    if (!recipient) throw new Problem('manage_gone');
    // This device would make the very key that it must not have.
    if (recipient === (await describeThisDevice()).recipient) throw new Problem('binding_notThisDevice');
    const approvals = approvedDevices(record).filter((device) => device.recipient === recipient);
    await settle(opened, await withdrawalsOf(approvals));
  });
}

/** Finishes whatever an earlier change left undone, and withdraws the devices of those who left. */
export function settleRecord(organizationId: string): Promise<void> {
  return asAdmin(organizationId, async (organization) => settle(await openRecord(organization), []));
}

/** Approves this device. `ofRecord` is false, and nothing is changed, when the key is not that of this record. */
export function recover(
  organizationId: string,
  typed: string,
): Promise<{ recoveryKey: string; ofRecord: boolean }> {
  return asAdmin(organizationId, async (organization) => {
    const recoveryKey = await requireKey(typed);
    const opened = await openRecord(organization, recoveryKey);
    const newest = await opened.keyring.key(opened.keyring.record.keys[0]!.id);
    const ofRecord = newest?.recovery === (await recipientOf(recoveryKey));
    if (!ofRecord) return { recoveryKey, ofRecord };
    const approved = opened.keyring.standing === 'approved';
    await settle(opened, approved ? [] : [await approvalOfThisDevice(organization)]);
    return { recoveryKey, ofRecord };
  });
}
