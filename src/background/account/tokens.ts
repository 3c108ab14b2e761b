import { Problem } from '../../core/problem.ts';
import type { TokenSource } from '../../core/server/api.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { type ApiKey, renewTokens, type Tokens } from '../../core/server/tokens.ts';
import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import type { AccountRecord } from './record.ts';

/** Encrypted under the record key, so a locked vault holds nothing that the server would accept. */
export interface StoredTokens {
  tokens: Tokens;
  apiKey: ApiKey | null;
}

export const TOKENS = 'tokens';
const EARLY_MS = 60_000;

/** Hands out the access token and renews it, one renewal at a time. `onRefused`: the server ended the session. */
export function keepTokens(account: AccountRecord, recordKey: CryptoKey, onRefused: () => void): TokenSource {
  let held: StoredTokens | undefined;
  let renewal: Promise<string> | undefined;
  let restUntil = 0;
  let lastFailure: unknown;

  async function read(): Promise<StoredTokens> {
    const stored = held ?? (await readEncrypted<StoredTokens>(TOKENS, recordKey));
    if (!stored) throw new Problem('account_signedOut');
    return (held ??= stored);
  }

  async function renew({ tokens, apiKey }: StoredTokens): Promise<string> {
    if (Date.now() < restUntil) throw lastFailure;
    const device = { address: account.server.address, deviceId: account.deviceId };
    const fresh = await renewTokens(device, tokens, apiKey).catch((error: unknown) => {
      if (error instanceof ServerProblem && error.key === 'server_wait') {
        restUntil = Date.now() + Number(error.params.count) * 1000;
        lastFailure = error;
      }
      throw error;
    });
    if (!fresh) {
      onRefused();
      throw new Problem('account_sessionEnded');
    }
    const renewed = (held = { tokens: fresh, apiKey });
    // On a full disk the tokens in memory still serve, and the next renewal stores its own.
    await updateEncrypted(TOKENS, recordKey, () => renewed).catch(() => {});
    return fresh.access;
  }

  async function tokenUnless(isSpent: (tokens: Tokens) => boolean): Promise<string> {
    const stored = await read();
    if (!renewal && !isSpent(stored.tokens)) return stored.tokens.access;
    return (renewal ??= renew(stored).finally(() => (renewal = undefined)));
  }

  return {
    current: () => tokenUnless(({ expiresAt }) => Date.now() > expiresAt - EARLY_MS),
    replace: (rejected) => tokenUnless(({ access }) => access === rejected),
  };
}
