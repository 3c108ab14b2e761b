const test = 'test/unit/background/sync-quiet.test.ts';

export default [
  {
    name: 'quiet sync: a date that has just moved proves nothing',
    file: 'src/core/server/revision.ts',
    find: ' && before.settled',
    replace: '',
    test,
    title: 'only just moved',
  },
  {
    name: 'quiet sync: the profile and the collections count too',
    file: 'src/core/server/revision.ts',
    find: 'replies.map(({ json }) => json)',
    replace: 'changedAt',
    test,
    title: 'though the date stands still',
  },
  {
    name: 'quiet sync: a download every hour',
    file: 'src/background/sync/pace.ts',
    find: '60 * 60_000',
    replace: 'Infinity',
    test,
    title: 'an idle hour',
  },
  {
    name: 'quiet sync: other rights take a download',
    way: 'loweredGrant',
    file: 'src/core/vault/replace-item.ts',
    find: 'RIGHTS.some((right) => told[right] !== held[right])',
    replace: 'false',
    test,
    title: 'after a grant was lowered',
  },
  {
    name: 'quiet sync: a revoked member stores no single item',
    file: 'src/background/sync/single-item.ts',
    find: "server === 'bitwarden' ||",
    replace: 'server ||',
    test,
    title: 'after a revocation',
  },
  {
    name: 'quiet sync: a restricted fill asks for its item',
    way: 'revokedOffline',
    file: 'src/background/gate/ask-server.ts',
    find: 'if (await downloadWithin(FRESH_MS)) return;',
    replace: 'return;',
    test,
    title: 'which a check can miss',
  },
];
