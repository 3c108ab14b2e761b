import { isDomainName } from '../address/rp-id.ts';

/** What Keyveil reads of a passkey besides its private key. Bitwarden stores each as encrypted text. */
export const PASSKEY_FIELDS = [
  'credentialId',
  'rpId',
  'userHandle',
  'userName',
  'counter',
  'discoverable',
] as const;

/** A field that is missing or does not decrypt is ''. */
export type Passkey = Record<(typeof PASSKEY_FIELDS)[number], string>;

/** Keeps RP ids apart from the sites of addresses, which the index files in the same column. */
export const PASSKEY_INDEX_PREFIX = 'passkey:';

/** The key under which the index files a passkey. '' for an RP id that no page can have. */
export function passkeyIndexKey(rpId: string): string {
  return isDomainName(rpId) ? PASSKEY_INDEX_PREFIX + rpId : '';
}
