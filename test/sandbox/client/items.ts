import { TYPE_KEYS, type Json } from '../wire.ts';
import { decrypt, encrypt, makeKey, sha256 } from './crypto.ts';

type Texts = Record<string, string>;

/** An item in plain values. It is a login unless it has `note`, `card`, `identity`, `sshKey` or the like. */
export interface PlainItem {
  name: string;
  username?: string;
  password?: string;
  totp?: string;
  uris?: (string | { uri: string; match: number | null })[];
  passkeys?: Texts[];
  note?: boolean;
  card?: Texts;
  identity?: Texts;
  sshKey?: Texts;
  /** Only the official server stores these three. */
  bankAccount?: Texts;
  driversLicense?: Texts;
  passport?: Texts;
  notes?: string;
  /** `type` is 0 text (the default), 1 hidden, 2 boolean or 3 linked. */
  fields?: { name: string; value?: string; type?: number; linkedId?: number }[];
  /** Earlier passwords, newest first. */
  history?: string[];
  passwordRevisionDate?: string;
  reprompt?: boolean;
  favorite?: boolean;
  folderId?: string;
  /** Encrypt under a key of the item's own. */
  itemKey?: boolean;
}

const LONG_AGO = '2026-03-01T09:00:00.000Z';

/** The body of a request that creates the item. */
export function encryptItem(item: PlainItem, ownerKey: Buffer): Json {
  const key = item.itemKey ? makeKey() : ownerKey;
  const seal = (text?: string) => (text === undefined ? null : encrypt(text, key));
  const sealAll = (texts: Texts) => Object.fromEntries(Object.entries(texts).map(([k, v]) => [k, seal(v)]));
  const sealUri = ({ uri, match }: { uri: string; match: number | null }) => ({
    uri: seal(uri),
    uriChecksum: seal(sha256(uri).toString('base64')),
    match,
  });
  const login = () => ({
    username: seal(item.username),
    password: seal(item.password),
    totp: seal(item.totp),
    uris: (item.uris ?? []).map((uri) => sealUri(typeof uri === 'string' ? { uri, match: null } : uri)),
    passwordRevisionDate: item.passwordRevisionDate ?? (item.history ? LONG_AGO : null),
    fido2Credentials: item.passkeys?.map((passkey) => ({ ...sealAll(passkey), creationDate: LONG_AGO })),
  });
  const other = (['card', 'identity', 'sshKey', 'bankAccount', 'driversLicense', 'passport'] as const).find(
    (name) => item[name],
  );
  const typeKey = other ?? (item.note ? 'secureNote' : 'login');
  return {
    type: TYPE_KEYS.indexOf(typeKey) + 1,
    [typeKey]: other ? sealAll(item[other]!) : item.note ? { type: 0 } : login(),
    key: item.itemKey ? encrypt(key, ownerKey) : null,
    name: seal(item.name),
    notes: seal(item.notes),
    fields: (item.fields ?? []).map(({ name, value, type = 0, linkedId = null }) => ({
      type,
      name: seal(name),
      value: seal(value),
      linkedId,
    })),
    passwordHistory: (item.history ?? []).map((old) => ({ password: seal(old), lastUsedDate: LONG_AGO })),
    reprompt: item.reprompt ? 1 : 0,
    favorite: item.favorite ?? false,
    folderId: item.folderId ?? null,
  };
}

/** A server's item in the same shape, with every encrypted text opened. */
export function decryptItem({ key: wrapped, attachments, ...cipher }: Json, ownerKey: Buffer): Json {
  const key = wrapped ? decrypt(wrapped, ownerKey) : ownerKey;
  const open = (_name: string, value: unknown) =>
    typeof value === 'string' && /^2\.[^|]+\|[^|]+\|[^|]+$/.test(value)
      ? decrypt(value, key).toString()
      : value;
  return { ...JSON.parse(JSON.stringify(cipher), open), key: wrapped, attachments };
}
