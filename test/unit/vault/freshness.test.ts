import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { advance, freshAt } from '../../../src/background/sync/freshness.ts';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const after = (...readings) => readings.reduce((known, now) => advance(known, now), freshAt(0));

test('the age follows the clock', () => {
  expect(after(MINUTE, DAY).age).toBe(DAY);
});

test('a clock that is set back leaves the age unknown, also once it has caught up', () => {
  expect(after(8 * DAY, DAY).age).toBeNull();
  expect(after(-DAY, DAY).age).toBeNull();
});

test('a small correction is borne, but buys no time', () => {
  expect(after(DAY, DAY - 5 * MINUTE, DAY).age).toBe(DAY + 5 * MINUTE);
});

test('no run of readings makes the vault younger than the latest time seen', async () => {
  const steps = fc.array(fc.integer({ min: -15 * MINUTE, max: DAY }));
  await fc.assert(
    fc.property(steps, (taken) => {
      let now = 0;
      const readings = taken.map((step) => (now += step));
      expect(after(...readings).age ?? Infinity).toBeGreaterThanOrEqual(Math.max(0, ...readings));
    }),
    { seed: 11 },
  );
});
