const background = 'test/unit/background/admin-overview.test.ts';

export default [
  {
    name: 'only admins get a grant on the shared rules',
    file: 'src/background/admin/reserved-writes.ts',
    find: "isAdmin(member) ? 'manage' : null",
    replace: "isAdmin(member) ? 'manage' : 'view'",
    test: background,
    title: 'on vaultwarden, shared rules',
  },
  {
    name: 'a member’s grant on the shared rules is taken away',
    file: 'src/background/admin/shared-expectations.ts',
    find: 'holds(member) && !isAdmin(member)',
    replace: 'false',
    test: background,
    title: 'is taken away before',
  },
  {
    name: 'a remedy leaves no item without a collection',
    file: 'src/core/audit/plan/validate.ts',
    find: ' ?? checkLeftInOne(organization, step)',
    replace: '',
    test: background,
    title: 'on vaultwarden, remedies',
  },
  {
    name: 'tightening never widens an address',
    file: 'src/core/address/saved.ts',
    find: 'narrower ? match : Match.host',
    replace: 'Match.host',
    test: 'test/unit/admin/overview.test.ts',
    title: 'never widens it',
  },
  {
    name: 'a report holds no password from an address',
    file: 'src/ui/admin/overview/Report.tsx',
    find: 'withoutCredentials(finding.uri)',
    replace: 'finding.uri',
    test: 'test/e2e/admin/overview.test.ts',
    title: 'a widened grant raises',
  },
];
