import { decide } from '../../core/access/decide.ts';
import type { ItemAccess, ItemAction, Subject } from '../../core/access/model.ts';
import { encryptText } from '../../core/crypto/enc-string.ts';
import { makeKey, type SymmetricKey } from '../../core/crypto/keys.ts';
import { uriChecksum } from '../../core/item/content.ts';
import { placementOf } from '../../core/item/placement.ts';
import { FieldType, ItemType } from '../../core/item/types.ts';
import { type Phrase, phraseOf } from '../../core/problem.ts';
import { entryOf, packEntry, searchText, siteText } from '../../core/vault/index-entry.ts';
import { storedForm } from '../../core/vault/stored-item.ts';
import { makeThrowaway, type Outcome, outcomeOf, type Stopped } from '../../core/ways-out.ts';
import { openAs, viewOf } from '../gate/item-view.ts';
import { takeField } from '../gate/read-field.ts';

/** What the real gate did with a throwaway restricted item. The caller looks for the secret in each part. */
export interface GateProbe {
  /** Each attempt's value or refusal, by `<action> <path>`. */
  attempts: Record<string, { value: string } | { refusal: Phrase }>;
  /** The item as the popup gets it. */
  view: string;
  /** What the index, and so the search, holds of it. */
  indexed: string;
  /** What IndexedDB would hold of it. */
  stored: string;
  allowed: Record<
    Extract<ItemAction, 'clone' | 'export' | 'assign' | 'editSecret' | 'editAddresses'>,
    boolean
  >;
}

const OWNER = 'trial';
const SECRETS = ['login.password', 'login.totp', 'history.0', 'fields.0', 'fields.1'];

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

function throwaway(secret: string, key: SymmetricKey) {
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

/** Touches neither the member's vault nor their event log. */
export function probeGate(secret: string): GateProbe {
  const key = makeKey();
  const cipher = throwaway(secret, key);
  const access: ItemAccess = {
    kind: 'item',
    ...placementOf(cipher, new Map()),
    type: cipher.type,
    condition: 'whole',
    grants: [],
  };
  const item = openAs(cipher, key, subject, access);

  const attempts: GateProbe['attempts'] = {};
  for (const action of ['reveal', 'copySecret', 'fill'] as const) {
    for (const path of SECRETS) {
      try {
        attempts[`${action} ${path}`] = { value: takeField(item, action, path) };
      } catch (error) {
        attempts[`${action} ${path}`] = { refusal: phraseOf(error) };
      }
    }
  }

  const entry = entryOf(cipher, key, false);
  const may = (action: ItemAction) => decide(subject, action, access).allow;
  return {
    attempts,
    view: JSON.stringify(viewOf(item)),
    indexed: [packEntry(entry), searchText(entry), siteText(entry)].join('\n'),
    stored: storedForm(cipher),
    allowed: {
      clone: may('clone'),
      export: may('export'),
      assign: may('assign'),
      editSecret: may('editSecret'),
      editAddresses: may('editAddresses'),
    },
  };
}

/** The ways out inside the extension, tried on the real gate. */
export function probeExtension(): Outcome[] {
  const secret = makeThrowaway();
  const { attempts, view, indexed, stored, allowed } = probeGate(secret);
  const gives = (name: string) => {
    const attempt = attempts[name];
    return attempt && 'value' in attempt && attempt.value.includes(secret);
  };
  // An item that does not even fill would be refused everything, for the wrong reason.
  const fills = gives('fill login.password');
  const refused = (...paths: string[]): Stopped[] =>
    paths
      .flatMap((path) => [`reveal ${path}`, `copySecret ${path}`])
      .map((name) => (fills && name in attempts ? !gives(name) : null));
  const lacks = (text: string) => !text.toLowerCase().includes(secret.toLowerCase());

  return [
    outcomeOf(1, refused('login.password')),
    outcomeOf(2, [lacks(view)]),
    outcomeOf(3, [lacks(indexed)]),
    outcomeOf(4, refused('login.totp', 'history.0', 'fields.0', 'fields.1')),
    outcomeOf(5, [!allowed.clone, !allowed.export, !allowed.assign]),
    outcomeOf(6, [!allowed.editSecret]),
    outcomeOf(7, [!allowed.editAddresses]),
    outcomeOf(12, [lacks(stored)]),
    fills ? { row: 26, verdict: 'open', detail: { key: 'selfcheck_holdsKey' } } : outcomeOf(26, [null]),
  ];
}
