import { canEdit, hidesPasswords, mergeGrants } from './combine.ts';
import { candidatesOf, type EffectiveAccess, setOf } from './effective-access.ts';
import type { Member, Organization } from './organization.ts';
import { isAdmin } from './roles.ts';

/** A way in which a server departs from the documented model, or from its own answer elsewhere. */
type Difference =
  | 'rankedNotMerged'
  | 'adminNotInSync'
  | 'adminHiddenInSync'
  | 'deleteNeedsManage'
  | 'collectionDeletionLimited'
  | 'mergedNotRanked'
  | 'writesDropGroups'
  | 'customSeesEverything'
  | 'manageOnlyEdits'
  | 'accessAllRetired';

function onBitwarden(
  { settings }: Organization,
  member: Member,
  effective: EffectiveAccess,
): [Difference, boolean][] {
  const { grant, sources } = effective;
  return [
    ['rankedNotMerged', grant !== mergeGrants(setOf(candidatesOf(sources)))],
    ['adminNotInSync', isAdmin(member) && grant === null],
    ['adminHiddenInSync', isAdmin(member) && hidesPasswords(grant)],
    ['deleteNeedsManage', settings.limitItemDeletion && canEdit(grant) && grant !== 'manage'],
    ['collectionDeletionLimited', settings.limitCollectionDeletion && grant === 'manage' && !isAdmin(member)],
  ];
}

function onVaultwarden(member: Member, { grant, basis, sources }: EffectiveAccess): [Difference, boolean][] {
  const direct = mergeGrants(setOf(candidatesOf(sources).filter(({ groupId }) => groupId === null)));
  const custom = basis === 'accessAll' && member.role === 'custom';
  return [
    ['mergedNotRanked', basis === 'merged'],
    // An item's flags do not tell Edit from Manage.
    ['writesDropGroups', direct !== null && direct !== grant && direct !== 'edit'],
    ['customSeesEverything', custom],
    ['manageOnlyEdits', grant === 'manage' && member.role === 'user'],
    ['accessAllRetired', basis === 'groupAccessAll' || (basis === 'accessAll' && !custom)],
  ];
}

export function differencesOf(
  organization: Organization,
  member: Member,
  effective: EffectiveAccess,
): Difference[] {
  if (['notConfirmed', 'disabled', 'myItems'].includes(effective.basis)) return [];
  const checks =
    organization.server === 'bitwarden'
      ? onBitwarden(organization, member, effective)
      : onVaultwarden(member, effective);
  return checks.filter(([, applies]) => applies).map(([difference]) => difference);
}
