// Items whose secrets occur nowhere else, so that finding one means it leaked.
import type { PlainItem } from '../sandbox/client.ts';

/** The secrets of the item "Portal", by their paths. */
export const MARKERS = {
  'login.password': 'marker-password-8Hq2',
  'login.totp': 'MARKERSEEDGEZDGNBVGY3TQOJQ',
  'history.0': 'marker-history-3Zk7',
  'fields.1': 'marker-hidden-5Tw9',
};
export const OTHER_MARKERS = ['5555444433331111', 'marker-ssh-6Vd1', 'marker-passkey-2Lc4', 'marker-short'];
export const ALL_MARKERS = [...Object.values(MARKERS), ...OTHER_MARKERS];

export const leaked = (text: string) => ALL_MARKERS.filter((marker) => text.includes(marker));

/** What the site at `portal.example` must accept. */
export const PORTAL_LOGIN = {
  host: 'portal.example',
  username: 'portal-user',
  password: MARKERS['login.password'],
};

/** Four items that hold every kind of secret between them. */
export const MARKED_ITEMS = {
  portal: {
    name: 'Portal',
    username: PORTAL_LOGIN.username,
    password: PORTAL_LOGIN.password,
    uris: [`https://${PORTAL_LOGIN.host}/login`],
    totp: MARKERS['login.totp'],
    history: [MARKERS['history.0']],
    passkeys: [{ rpId: 'portal.example', userName: 'portal-user', keyValue: OTHER_MARKERS[2] }],
    fields: [
      { type: 0, name: 'Branch', value: 'Utrecht' },
      { type: 1, name: 'PIN', value: MARKERS['fields.1'] },
      { type: 3, name: 'Again', linkedId: 101 },
    ],
  },
  short: { name: 'Short', username: 'portal-user', password: OTHER_MARKERS[3] },
  card: { name: 'Card', card: { brand: 'Visa', number: OTHER_MARKERS[0], code: '737' } },
  key: {
    name: 'Key',
    sshKey: { privateKey: OTHER_MARKERS[1], publicKey: 'public', keyFingerprint: 'print' },
  },
} satisfies Record<string, PlainItem>;

export const SECRET = 'marker-Zq81-secret';

/** A login with every kind of secret, and every property that a careless save would lose. */
export const richLogin = (name: string): PlainItem => ({
  name,
  username: 'clerk@example.com',
  password: SECRET,
  totp: 'JBSWY3DPEHPK3PXP',
  uris: ['https://mail.example/login'],
  notes: 'first notes',
  fields: [
    { type: 0, name: 'Account', value: '4471' },
    { type: 1, name: 'PIN', value: `${SECRET}-pin` },
    { type: 3, name: 'passwd', linkedId: 101 },
    { type: 3, name: 'user', linkedId: 100 },
  ],
  history: [`${SECRET}-old`],
  passkeys: [
    {
      credentialId: '6c2d5f0e-1d0b-4c57-9d5e-0a6f4d1f3b21',
      keyType: 'public-key',
      keyAlgorithm: 'ECDSA',
      keyCurve: 'P-256',
      keyValue: `${SECRET}-passkey`,
      rpId: 'mail.example',
      userName: 'clerk',
      counter: '0',
      discoverable: 'true',
    },
  ],
  itemKey: true,
});

/** The ciphertext that a restricted member's save must leave byte for byte as it was. */
export function secretsOf({ key, login, fields, passwordHistory }) {
  const { password, totp, fido2Credentials, uris } = login;
  const locked = fields.filter(({ type, linkedId }) => type === 1 || linkedId === 101);
  return { key, password, totp, fido2Credentials, uris, locked, passwordHistory };
}
