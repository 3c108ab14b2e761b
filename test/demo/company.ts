// The demo company: a small wholesaler, with a few mistakes for its admin to find.
import { createOrganization, type GrantName, type PlainItem, register } from '../sandbox/client.ts';
import type { MemberOptions } from '../sandbox/client/organization.ts';
import { type Collection, PERSONAL_ITEMS, SHARED_ITEMS } from './items.ts';

type Grants = Partial<Record<Collection, GrantName>>;

const GROUPS = {
  'All staff': { Office: 'View' },
  Accounts: { Finance: 'Edit', 'Finance/Banking': 'ViewHidden' },
  Support: { 'Customer service': 'ViewHidden', Fulfilment: 'ViewHidden' },
  Warehouse: { Fulfilment: 'Edit' },
  Contractors: { Marketing: 'EditHidden' },
} satisfies Record<string, Grants>;

interface Member {
  name: string;
  email: string;
  /** Printed beside the address, to help in choosing an account. */
  summary: string;
  role?: MemberOptions['role'];
  groups?: (keyof typeof GROUPS)[];
  grants?: Grants;
  status?: 'accepted' | 'revoked';
}

const OWNER: Member = { name: 'Managing director', email: 'director@acme.example', summary: 'Owner' };

const DEMO_MEMBER: Member = {
  name: 'Service desk',
  email: 'servicedesk@acme.example',
  summary: 'User: Can view, except passwords, on Customer service and Fulfilment',
  groups: ['All staff', 'Support'],
};

export const MEMBERS: Member[] = [
  OWNER,
  {
    name: 'IT admin',
    email: 'it.admin@acme.example',
    summary: 'Admin',
    role: 'admin',
    grants: { IT: 'Manage' },
  },
  {
    name: 'Operations lead',
    email: 'operations.lead@acme.example',
    summary: 'Custom: Can manage Customer service, Fulfilment and Office',
    role: 'custom',
    grants: { 'Customer service': 'Manage', Office: 'Manage', Fulfilment: 'Manage' },
  },
  {
    name: 'Finance lead',
    email: 'finance.lead@acme.example',
    summary: 'Custom: Can manage Finance and Banking',
    role: 'custom',
    groups: ['All staff'],
    grants: { Finance: 'Manage', 'Finance/Banking': 'Manage' },
  },
  {
    name: 'Marketing lead',
    email: 'marketing.lead@acme.example',
    summary: 'Custom: Can manage Marketing',
    role: 'custom',
    groups: ['All staff'],
    grants: { Marketing: 'Manage', 'Customer service': 'View' },
  },
  DEMO_MEMBER,
  {
    name: 'Bookkeeper',
    email: 'bookkeeper@acme.example',
    summary: 'User: Can edit Finance, with passwords hidden in Banking',
    groups: ['All staff', 'Accounts'],
  },
  {
    name: 'Dispatch',
    email: 'dispatch@acme.example',
    summary: 'User: Can edit Fulfilment',
    groups: ['All staff', 'Warehouse'],
  },
  {
    name: 'Night shift',
    email: 'nightshift@acme.example',
    summary: 'User: a direct "except passwords" grant overrides their group',
    groups: ['All staff', 'Warehouse'],
    grants: { 'Customer service': 'ViewHidden', Fulfilment: 'ViewHidden' },
  },
  {
    name: 'Design agency',
    email: 'studio@agency.example',
    summary: 'User: Can edit, except passwords, on Marketing',
    groups: ['Contractors'],
  },
  {
    name: 'Summer temp',
    email: 'summer.temp@acme.example',
    summary: 'Revoked: gets nothing, and is listed under Leavers',
    groups: ['All staff', 'Support'],
    status: 'revoked',
  },
  {
    name: 'Trainee',
    email: 'trainee@acme.example',
    summary: 'Waits for confirmation: gets nothing',
    groups: ['All staff', 'Support'],
    status: 'accepted',
  },
];

const GENERATOR_POLICY = 2;

/** Fills an empty server. `siteLogin` goes where the demo member has "Can view, except passwords". */
export async function seedCompany(url: string, siteLogin: PlainItem) {
  const accounts = await Promise.all(MEMBERS.map(({ name, email }) => register(url, { name, email })));
  const accountOf = (member: Member) => accounts[MEMBERS.indexOf(member)];
  const owner = accountOf(OWNER);
  const organization = await createOrganization(owner, 'Acme Supplies');
  await organization.setPolicy(GENERATOR_POLICY, { minLength: 20, useNumbers: true });

  const collectionIds: Record<string, string> = {};
  for (const name of Object.keys(SHARED_ITEMS))
    collectionIds[name] = await organization.createCollection(name);
  const byId = (grants: Grants = {}) =>
    Object.fromEntries(Object.entries(grants).map(([name, grant]) => [collectionIds[name], grant]));

  const groupIds: Record<string, string> = {};
  for (const [name, grants] of Object.entries(GROUPS)) {
    groupIds[name] = await organization.createGroup(name, { grants: byId(grants) });
  }

  const siteLoginId = await organization.createItem(siteLogin, [collectionIds['Customer service']]);
  for (const [collection, items] of Object.entries(SHARED_ITEMS)) {
    for (const { alsoIn, trashed, ...item } of items) {
      const ids = [collection, alsoIn ?? []].flat().map((name) => collectionIds[name]);
      const id = await organization.createItem(item, ids);
      if (trashed) await owner.trashItem(id);
    }
  }
  for (const item of PERSONAL_ITEMS) await accountOf(DEMO_MEMBER).createItem(item);

  for (const member of MEMBERS.filter((each) => each !== OWNER)) {
    await organization.addMember(accountOf(member), {
      role: member.role,
      status: member.status,
      grants: byId(member.grants),
      groups: member.groups?.map((name) => groupIds[name]),
    });
  }

  return { owner, member: accountOf(DEMO_MEMBER), siteLoginId };
}
