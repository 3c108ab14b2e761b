// The vault of the demo company. Every host is under the reserved .example, and every secret is made anew.
import { createHash, generateKeyPairSync, randomInt } from 'node:crypto';
import type { PlainItem } from '../sandbox/client.ts';

const HIDDEN_FIELD = 1;
const MATCH_HOST = 1;

function randomText(alphabet: string, length: number): string {
  return Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join('');
}

export const makePassword = () =>
  randomText('ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz23456789!#%*@', 22);
const makeAuthenticatorKey = () => randomText('ABCDEFGHIJKLMNOPQRSTUVWXYZ234567', 32);
const makePin = () => randomText('0123456789', 6);

function makeSshKey() {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  // The public key's encoding is that of RFC 8709, section 4.
  const encoded = Buffer.concat([
    Buffer.from('\0\0\0\x0Bssh-ed25519\0\0\0\x20'),
    Buffer.from(publicKey.export({ format: 'jwk' }).x!, 'base64url'),
  ]);
  return {
    privateKey: privateKey.export({ format: 'pem', type: 'pkcs8' }).toString(),
    publicKey: `ssh-ed25519 ${encoded.toString('base64')}`,
    keyFingerprint: `SHA256:${createHash('sha256').update(encoded).digest('base64').replace(/=$/, '')}`,
  };
}

function login(name: string, username: string, address: string) {
  // By base domain, each of the company's own logins would be offered on all of its hosts.
  const match = new URL(address).hostname.endsWith('.acme.example') ? MATCH_HOST : null;
  return { name, username, password: makePassword(), uris: [{ uri: address, match }] };
}

const note = (name: string, notes: string) => ({ name, note: true, notes });

export type Collection =
  | 'Customer service'
  | 'Finance'
  | 'Finance/Banking'
  | 'IT'
  | 'Marketing'
  | 'Office'
  | 'Fulfilment';

type SharedItem = PlainItem & { alsoIn?: Collection; trashed?: boolean };

export const SHARED_ITEMS: Record<Collection, SharedItem[]> = {
  'Customer service': [
    login('Ticket desk', 'support@acme.example', 'https://app.ticketdesk.example/login'),
    login('Live chat', 'support@acme.example', 'https://agents.chatline.example'),
    login('Returns portal', 'acme-returns', 'https://merchant.returns.example'),
    {
      ...login('Phone system', 'frontdesk@acme.example', 'https://my.cloudphone.example'),
      totp: makeAuthenticatorKey(),
      notes: 'Switch to the evening message at 18:00.',
      fields: [{ type: HIDDEN_FIELD, name: 'Voicemail PIN', value: makePin() }],
    },
    note('Refund rules', 'Up to £100: refund at once.\nOver £100: ask the operations lead.'),
    { ...login('Old ticket desk', 'support@acme.example', 'https://acme.helpbox.example'), trashed: true },
  ],
  Finance: [
    login('Accounting', 'accounts@acme.example', 'https://books.ledger.example'),
    login('Expense claims', 'accounts@acme.example', 'https://app.receipts.example'),
    { ...login('Payroll', 'payroll@acme.example', 'https://login.payday.example'), reprompt: true },
    {
      ...login('Tax office', '604118273950', 'https://business.tax.example'),
      totp: makeAuthenticatorKey(),
      notes: 'VAT is due on the 7th of February, May, August and November.',
    },
  ],
  'Finance/Banking': [
    {
      ...login('Business bank', 'acme-treasury', 'https://online.bank.example'),
      fields: [
        { name: 'Customer number', value: '20417735' },
        { type: HIDDEN_FIELD, name: 'Telephone PIN', value: makePin() },
      ],
      reprompt: true,
    },
    // A finding: Finance shows the bookkeeper the password that Banking hides.
    {
      ...login('Card payments', 'accounts@acme.example', 'https://dashboard.payments.example'),
      totp: makeAuthenticatorKey(),
      alsoIn: 'Finance',
    },
    {
      name: 'Company card',
      card: {
        cardholderName: 'Acme Supplies Ltd',
        brand: 'Visa',
        number: '4242424242424242',
        expMonth: '9',
        expYear: String(new Date().getFullYear() + 3),
        code: '418',
      },
    },
  ],
  IT: [
    {
      ...login('Cloud hosting', 'it@acme.example', 'https://console.hosting.example'),
      totp: makeAuthenticatorKey(),
    },
    login('Domain registrar', 'acme-supplies', 'https://account.registrar.example'),
    { ...login('Firewall', 'netadmin', 'https://firewall.acme.example'), history: [makePassword()] },
    login('Mail admin', 'postmaster@acme.example', 'https://admin.mailhost.example'),
    { name: 'Web shop deploy key', sshKey: makeSshKey() },
    note('Restoring a backup', 'Backups run at 02:00 and are kept for 35 days.\nRestore to staging first.'),
  ],
  Marketing: [
    login('Newsletter', 'marketing@acme.example', 'https://app.mailshot.example'),
    login('Photo library', 'marketing@acme.example', 'https://www.stockphotos.example'),
    login('Social media', 'acmesupplies', 'https://business.social.example'),
    login('Web shop editor', 'content', 'https://shop.acme.example/admin'),
  ],
  Office: [
    login('Train tickets', 'travel@acme.example', 'https://business.rail.example'),
    login('Stationery', 'office@acme.example', 'https://www.stationers.example'),
    note('Guest Wi-Fi', `Network: Acme Guest\nPassword: ${makePassword()}`),
    {
      name: 'Head office',
      identity: {
        company: 'Acme Supplies Ltd',
        address1: 'Unit 4, Canal Wharf',
        city: 'Leeds',
        country: 'GB',
        phone: '0113 496 0142',
        email: 'office@acme.example',
      },
    },
  ],
  Fulfilment: [
    login('Stock control', 'warehouse', 'https://stock.acme.example'),
    login('Pallet freight', 'dispatch@acme.example', 'https://book.freight.example'),
    login('Supplier orders', 'ACME-0417', 'https://trade.wholesale.example'),
    // A finding: all staff can view Office, so nobody is kept from this password.
    {
      ...login('Courier bookings', 'dispatch@acme.example', 'https://ship.courier.example'),
      alsoIn: 'Office',
    },
    // A finding: a restricted login that fills over http.
    login('Label printer', 'operator', 'http://labels.acme.example'),
  ],
};

/** What the demo member keeps outside the organisation. */
export const PERSONAL_ITEMS: PlainItem[] = [
  { ...login('Timesheets', 'servicedesk@acme.example', 'https://my.rota.example'), favorite: true },
];
