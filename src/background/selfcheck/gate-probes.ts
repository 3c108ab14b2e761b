import { decide } from '../../core/access/decide.ts';
import type { ItemAccess, ItemAction, Subject } from '../../core/access/model.ts';
import { encryptText } from '../../core/crypto/enc-string.ts';
import { makeKey, type SymmetricKey } from '../../core/crypto/keys.ts';
import { uriChecksum } from '../../core/item/content.ts';
import { placementOf } from '../../core/item/placement.ts';
import { FieldType, ItemType } from '../../core/item/types.ts';
import { entryOf, packEntry, searchText, siteText } from '../../core/vault/index-entry.ts';
import { storedForm } from '../../core/vault/stored-item.ts';
import { makeThrowaway, type Outcome, outcomeOf, type Stopped } from '../../core/ways-out.ts';
import { openAs, viewOf } from '../gate/item-view.ts';
import { readField } from '../gate/read-field.ts';

const OWNER = 'self-check';

/** A member with "Can edit, except passwords", the most that a restricted member can hold. */
const subject: Subject = {
  server: 'bitwarden',
  policies: [],
  memberships: [
    {
      organizationId: OWNER,
      memberId: OWNER,
      role: 'user',
      status: 'confirmed',
      permissions: [],
      accessAll: false,
      settings: {
        enabled: true,
        allowAdminAccessToAllCollectionItems: false,
        limitCollectionCreation: true,
        limitCollectionDeletion: true,
        limitItemDeletion: false,
        useEvents: false,
        useGroups: false,
        usePolicies: false,
        useCustomPermissions: false,
        useSecretsManager: false,
      },
    },
  ],
};

export function throwawayLogin(secret: string, key: SymmetricKey) {
  const enc = (text: string) => encryptText(text, key);
  const uri = 'https://self-check.invalid/';
  return {
    id: crypto.randomUUID(),
    organizationId: OWNER,
    type: ItemType.login,
    edit: true,
    viewPassword: false,
    name: enc('Self-check'),
    login: {
      username: enc('self-check'),
      password: enc(secret),
      totp: enc(secret),
      uris: [{ uri: enc(uri), uriChecksum: enc(uriChecksum(uri)) }],
    },
    passwordHistory: [{ password: enc(secret) }],
    fields: [
      { type: FieldType.hidden, name: enc('hidden'), value: enc(secret) },
      { type: FieldType.linked, name: enc('linked'), linkedId: 101 },
    ],
  };
}

/** The ways out inside the extension, tried on the real gate. It touches neither the vault nor the event log. */
export function probeExtension(): Outcome[] {
  const [secret, key] = [makeThrowaway(), makeKey()];
  const cipher = throwawayLogin(secret, key);
  const placement = placementOf(cipher, new Map());
  const access: ItemAccess = {
    kind: 'item',
    ...placement,
    type: cipher.type,
    condition: 'whole',
    grants: [],
  };
  const item = openAs(cipher, key, subject, access);
  const entry = entryOf(cipher, key, false);

  function gives(action: 'reveal' | 'copySecret' | 'fill', path: string): boolean {
    try {
      return readField(item, action, path) !== '';
    } catch {
      return false;
    }
  }
  // An item that does not even fill would be refused everything, for the wrong reason.
  const fills = gives('fill', 'login.password');
  const refused = (...paths: string[]): Stopped[] =>
    paths
      .flatMap((path) => [gives('reveal', path), gives('copySecret', path)])
      .map((got) => (fills ? !got : null));
  const denied = (...actions: ItemAction[]) =>
    actions.map((action) => !decide(subject, action, access).allow);
  const lacks = (text: string) => !text.toLowerCase().includes(secret.toLowerCase());

  return [
    outcomeOf('showOrCopy', refused('login.password')),
    outcomeOf('valueInView', [lacks(JSON.stringify(viewOf(item)))]),
    outcomeOf('searchOracle', [lacks([packEntry(entry), searchText(entry), siteText(entry)].join('\n'))]),
    outcomeOf('otherSecrets', refused('login.totp', 'history.0', 'fields.0', 'fields.1')),
    outcomeOf('cloneOrMove', denied('clone', 'export', 'assign')),
    outcomeOf('editHiddenField', denied('editSecret')),
    outcomeOf('editAddresses', denied('editAddresses')),
    outcomeOf('diskStorage', [lacks(storedForm(cipher))]),
  ];
}
