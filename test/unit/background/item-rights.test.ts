// @also live
import { afterAll, beforeAll, test } from 'vitest';
import { EVERY_GRANT, signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { CASES, expectOperations } from './item-rights.ts';

let member;
beforeAll(async () => {
  member = await signedInMember(startBackground(), { collections: EVERY_GRANT });
});
afterAll(() => member?.close());

test.for(CASES)('$role with $grant does what the table says, and no more', (row) =>
  expectOperations(member, row),
);
