import { test } from 'vitest';
import { liveUrl } from '../harness/servers.ts';
import { checkRandomChanges } from '../unit/manage/random-changes.ts';

test(
  'after each of 60 random changes, the server holds and gives what was planned',
  { timeout: 600_000 },
  () => checkRandomChanges(liveUrl!, 60),
);
