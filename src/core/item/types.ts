export const ItemType = {
  login: 1,
  secureNote: 2,
  card: 3,
  identity: 4,
  sshKey: 5,
  bankAccount: 6,
  driversLicense: 7,
  passport: 8,
} as const;

/** The property of an item that holds its type's own fields. */
export type Section = keyof typeof ItemType;

export const FieldType = { text: 0, hidden: 1, boolean: 2, linked: 3 } as const;

/** Each type's fields, in the order they are shown. A field's path is `<section>.<name>`. */
export const SECTION_FIELDS = {
  login: ['username', 'password', 'totp'],
  secureNote: [],
  card: ['cardholderName', 'brand', 'number', 'expMonth', 'expYear', 'code'],
  identity: [
    'title',
    'firstName',
    'middleName',
    'lastName',
    'username',
    'company',
    'email',
    'phone',
    'address1',
    'address2',
    'address3',
    'city',
    'state',
    'postalCode',
    'country',
    'ssn',
    'passportNumber',
    'licenseNumber',
  ],
  sshKey: ['privateKey', 'publicKey', 'keyFingerprint'],
  bankAccount: [
    'bankName',
    'nameOnAccount',
    'accountType',
    'accountNumber',
    'routingNumber',
    'branchNumber',
    'pin',
    'swiftCode',
    'iban',
    'bankContactPhone',
  ],
  driversLicense: [
    'firstName',
    'middleName',
    'lastName',
    'dateOfBirth',
    'licenseNumber',
    'issuingCountry',
    'issuingState',
    'issueDate',
    'issuingAuthority',
    'expirationDate',
    'licenseClass',
  ],
  passport: [
    'surname',
    'givenName',
    'dateOfBirth',
    'sex',
    'birthPlace',
    'nationality',
    'passportNumber',
    'passportType',
    'issuingCountry',
    'issuingAuthority',
    'issueDate',
    'expirationDate',
    'nationalIdentificationNumber',
  ],
} as const satisfies Record<Section, readonly string[]>;

export type SectionPath = { [S in Section]: `${S}.${(typeof SECTION_FIELDS)[S][number]}` }[Section];

const linked = (first: number, section: Section, names: string[]) =>
  names.map((name, offset) => [first + offset, `${section}.${name}`] as const);

/** The path that a linked custom field points at, by its `linkedId`. */
export const LINKED_PATHS: ReadonlyMap<number, string> = new Map([
  ...linked(100, 'login', ['username', 'password']),
  ...linked(300, 'card', ['cardholderName', 'expMonth', 'expYear', 'code', 'brand', 'number']),
  ...linked(400, 'identity', [
    'title',
    'middleName',
    'address1',
    'address2',
    'address3',
    'city',
    'state',
    'postalCode',
    'country',
    'company',
    'email',
    'phone',
    'ssn',
    'username',
    'passportNumber',
    'licenseNumber',
    'firstName',
    'lastName',
    'fullName',
  ]),
]);

const SECTIONS = new Map<number, Section>(
  Object.entries(ItemType).map(([name, type]) => [type, name as Section]),
);

/** Null for a type that Keyveil does not know. */
export function sectionOf(type: number): Section | null {
  return SECTIONS.get(type) ?? null;
}

const TYPE_PATHS = new Map(
  [...SECTIONS].map(([type, section]) => [type, SECTION_FIELDS[section].map((name) => `${section}.${name}`)]),
);

/** The paths of a type's own fields. None for a type that Keyveil does not know. */
export function typePathsOf(type: number): readonly string[] {
  return TYPE_PATHS.get(type) ?? [];
}
