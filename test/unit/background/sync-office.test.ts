import { expect, test } from 'vitest';
import { simulateDay, TOKEN_PATH } from '../../bench/vault/office.ts';

test("200 members behind one address stay within Bitwarden's limits through a day of 100 edits", () => {
  const { [TOKEN_PATH]: _renewals, ...paths } = simulateDay(1);
  expect(paths['GET /sync'].requests).toBeGreaterThan(200 * 8);
  expect(Object.keys(paths).filter((path) => paths[path].refused > 0)).toEqual([]);
});
