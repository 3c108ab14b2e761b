import { grantOf, type ServerKind } from '../access/model.ts';
import { purposeOf } from '../access/reserved.ts';
import type { DeviceKeys } from '../binding/keyring.ts';
import { isCoseKey, type SymmetricKey } from '../crypto/keys.ts';
import { type Placement, placementOf } from '../item/placement.ts';
import type { Cipher, SyncReply } from '../server/sync-schema.ts';
import { inSlices, SLICE_MS } from '../slices.ts';
import type { StoredItem } from './batches.ts';
import { boundEntryOf, keyringDigest, openKeyrings } from './bound-entries.ts';
import { entryOf } from './index-entry.ts';
import type { VaultIndex } from './index-format.ts';
import { classify, columnsOf, type IndexRow, merged, rowAt, rowOf, sorted } from './index-rows.ts';
import { openOrganizationKeys } from './organization-keys.ts';
import { type KeyOf, overviewOf } from './overview.ts';
import { equivalentDomainsOf, subjectOf, wrappedKeysOf } from './profile.ts';
import { digestText, storedForm } from './stored-item.ts';

/** A new index, and what the item store must do to agree with it. */
export interface Build {
  index: VaultIndex;
  written: StoredItem[];
  removed: string[];
}

export interface BuildInput {
  reply: SyncReply;
  server: ServerKind;
  userKey: SymmetricKey;
  /** An index that the same code derived: a row holds more than its item does, such as the sites by the suffix list. */
  previous: VaultIndex | null;
  derivedBy?: string;
  /** Opens bound logins, where the organisation has approved it. */
  device?: DeviceKeys;
  /** Awaited every few milliseconds of work, so that the worker can answer messages. May throw to stop. */
  pause(done: number): Promise<void>;
}

/** Finds an item's row in the previous index, if its ciphertext is the same as then. */
function reuser(previous: VaultIndex | null) {
  const positions = new Map<string, number>();
  previous?.column('ids').forEach((id, position) => positions.set(id, position));
  const reuse = (id: string, digest: string, placement: Placement): [number, IndexRow] | null => {
    const at = positions.get(id);
    positions.delete(id);
    if (!previous || at === undefined || previous.column('digests')[at] !== digest) return null;
    return [at, { ...rowAt(previous, at), placement }];
  };
  return { reuse, unclaimed: () => [...positions.keys()] };
}

/** Of an item that is listed twice, the stricter listing counts. */
function distinct(ciphers: Cipher[]): Iterable<Cipher> {
  const byId = new Map<string, Cipher>();
  for (const cipher of ciphers) {
    if (!byId.has(cipher.id) || cipher.viewPassword === false) byId.set(cipher.id, cipher);
  }
  return byId.values();
}

/** Decrypts only what changed since `previous`. Rights never carry over: they come from the reply. */
export async function buildIndex(input: BuildInput): Promise<Build> {
  const { reply, server, userKey, previous, derivedBy, device, pause } = input;
  const keys = wrappedKeysOf(reply);
  const organizationKeys = await openOrganizationKeys(keys, userKey);
  const keyOf: KeyOf = (owner) => (owner === null ? userKey : organizationKeys.get(owner));
  const newerKeys = isCoseKey(userKey);
  const grants = new Map(reply.collections.map((collection) => [collection.id, grantOf(collection)]));
  const keyrings = await openKeyrings(reply, organizationKeys, device);
  const keyDigests = new Map(
    Object.entries(keys.organizations).map(([id, key]) => [
      id,
      digestText(key).slice(0, 9) + keyringDigest(keyrings.get(id)),
    ]),
  );

  const { reuse, unclaimed } = reuser(previous);
  const kept: (IndexRow | undefined)[] = Array.from({ length: previous?.classOf.length ?? 0 });
  const fresh: IndexRow[] = [];
  const written: Build['written'] = [];
  let done = 0;
  let sliceEnds = performance.now() + SLICE_MS;
  for (const cipher of distinct(reply.ciphers)) {
    const placement = placementOf(cipher, grants);
    const stored = storedForm(cipher);
    const digest = digestText(stored) + (keyDigests.get(placement.organizationId ?? '') ?? '');
    const reused = reuse(cipher.id, digest, placement);
    // A key that did not open before may open now, so a broken item is tried at every sync.
    let row = reused?.[1];
    if (!row || row.broken) {
      const [key, keyring] = [keyOf(placement.organizationId), keyrings.get(placement.organizationId)];
      const entry = entryOf(cipher, key, newerKeys);
      const opened = entry.bound && key && keyring ? await boundEntryOf(cipher, key, keyring) : entry;
      row = rowOf(cipher.id, digest, placement, opened);
    }
    if (reused?.[1].broken === row.broken) {
      kept[reused[0]] = row;
    } else {
      fresh.push(row);
      written.push([cipher.id, stored]);
    }
    if (++done % 16 === 0 && performance.now() > sliceEnds) {
      await pause(done);
      sliceEnds = performance.now() + SLICE_MS;
    }
  }

  const added = await inSlices(sorted(fresh));
  const rows = await inSlices(
    merged(
      kept.filter((row) => row !== undefined),
      added,
    ),
  );
  const reserved = reply.collections
    .filter(purposeOf)
    .map(({ id, organizationId, externalId }) => ({ id, organizationId, externalId }));
  const { classes, classOf } = await inSlices(
    classify(
      rows,
      reserved.map(({ id }) => id),
    ),
  );
  const overview = overviewOf(reply, subjectOf(reply, server), keyOf, classes, classOf);
  const columns = await inSlices(columnsOf(rows));
  const head = {
    derivedBy,
    overview,
    equivalentDomains: equivalentDomainsOf(reply),
    keys,
    classes,
    reserved,
  };
  return { index: { head, classOf, column: (name) => columns[name] }, written, removed: unclaimed() };
}
