import { listOf, objectOf } from '../../core/item/json.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { requireSession } from '../account/session.ts';
import { readItem } from '../sync/store.ts';

/** For an item that the member may no longer read, Vaultwarden answers 400 and the official server 404. */
const REFUSALS = [400, 404];

/**
 * Whether the server refuses an organisation's item, or holds a newer one. This is quick in a vault of any
 * size. Throws when there is no answer.
 */
export async function hasChangedOnServer(id: string): Promise<boolean> {
  const [{ api }, { cipher }] = await Promise.all([requireSession(), readItem(id)]);
  try {
    const [latest, profile] = await Promise.all([
      api.request('GET', `/ciphers/${encodeURIComponent(id)}/details`),
      // Vaultwarden still gives a revoked member a single item, but leaves the organisation out of this.
      api.request('GET', '/accounts/profile'),
    ]);
    const isMember = listOf(objectOf(profile).organizations).some(
      (held) => held.id === cipher.organizationId,
    );
    return !isMember || objectOf(latest).revisionDate !== cipher.revisionDate;
  } catch (error) {
    if (error instanceof ServerProblem && REFUSALS.includes(error.status ?? 0)) return true;
    throw error;
  }
}
