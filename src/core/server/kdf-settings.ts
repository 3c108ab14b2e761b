import * as v from 'valibot';
import type { Kdf } from '../crypto/kdf.ts';
import { Problem } from '../problem.ts';

const whole = v.pipe(v.number(), v.integer());
const maybe = v.nullish(whole);

export const kdfSettings = v.object({ kdfType: whole, iterations: whole, memory: maybe, parallelism: maybe });
export type KdfSettings = v.InferOutput<typeof kdfSettings>;

/** The older spelling, which is all that servers before 2025 send. */
export const flatKdf = { kdf: maybe, kdfIterations: maybe, kdfMemory: maybe, kdfParallelism: maybe };

export const masterPasswordUnlock = v.object({
  kdf: kdfSettings,
  masterKeyEncryptedUserKey: v.nullish(v.string()),
  masterKeyWrappedUserKey: v.nullish(v.string()),
  salt: v.nullish(v.string()),
});

export function settingsOfFlat(flat: { [Name in keyof typeof flatKdf]?: number | null }): KdfSettings | null {
  const { kdf, kdfIterations, kdfMemory, kdfParallelism } = flat;
  if (kdf == null || kdfIterations == null) return null;
  return { kdfType: kdf, iterations: kdfIterations, memory: kdfMemory, parallelism: kdfParallelism };
}

export function describeKdf(kdf: Kdf): string {
  if (kdf.type === 'pbkdf2') return `PBKDF2 × ${kdf.iterations}`;
  return `Argon2id × ${kdf.iterations}, ${kdf.memoryMiB} MiB, p = ${kdf.parallelism}`;
}

/** `low` and `high` need the member's consent; `weak` and `excessive` are refused. */
export function rateKdf(kdf: Kdf): 'weak' | 'low' | 'usual' | 'high' | 'excessive' {
  const { iterations } = kdf;
  // The floors are those of Bitwarden's clients, and `high` is more than its server lets anyone set.
  if (kdf.type === 'pbkdf2') {
    if (iterations < 100_000) return iterations < 5000 ? 'weak' : 'low';
    if (iterations > 2_000_000) return iterations > 50_000_000 ? 'excessive' : 'high';
    return 'usual';
  }
  if (iterations < 2 || kdf.memoryMiB < 15 || kdf.parallelism < 1) return 'weak';
  if (iterations > 100 || kdf.memoryMiB > 1024 || kdf.parallelism > 16) return 'excessive';
  // Both servers let a member choose 15 MiB, one less than Bitwarden's clients take.
  if (kdf.memoryMiB < 16) return 'low';
  return iterations > 10 ? 'high' : 'usual';
}

/** Throws for settings under which the login hash would be cheap to crack, or the browser would hang. */
export function acceptKdf({ kdfType, iterations, memory, parallelism }: KdfSettings): Kdf {
  if (kdfType !== 0 && kdfType !== 1) throw new Problem('account_kdfUnknown', { type: kdfType });
  const kdf: Kdf =
    kdfType === 0
      ? { type: 'pbkdf2', iterations }
      : { type: 'argon2id', iterations, memoryMiB: memory ?? 0, parallelism: parallelism ?? 0 };
  const rating = rateKdf(kdf);
  if (rating === 'weak') throw new Problem('account_kdfWeak', { settings: describeKdf(kdf) });
  if (rating === 'excessive') throw new Problem('account_kdfExcessive', { settings: describeKdf(kdf) });
  return kdf;
}
