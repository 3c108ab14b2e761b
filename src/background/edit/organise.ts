// Folders and favourites are the member's own, also for an item that they cannot edit.
import { encryptText } from '../../core/crypto/enc-string.ts';
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { authorise } from '../gate/authorise.ts';
import { ownerKey } from '../sync/vault.ts';
import { createOnce, forgetAttempts } from './create-once.ts';
import { requireCurrentKey } from './server-checks.ts';
import { itemPath, readLatest, request } from './write.ts';

interface Marks {
  folderId?: string | null;
  favorite?: boolean;
}

/** The request sets both, so the one that is not changed comes from the server, not from the last sync. */
async function putMarks(id: string, change: Marks): Promise<void> {
  const latest = await readLatest(id);
  const { folderId = latest.folderId ?? null, favorite = latest.favorite === true } = change;
  await request('PUT', itemPath(id, '/partial'), { folderId, favorite });
}

/**
 * On PostgreSQL, MySQL and SQLite, Bitwarden answers `partial` with 500 or 200 and stores nothing
 * (`CipherRepository.UpdatePartialAsync`). A folder has a route that works; a favourite has none.
 */
async function putMarksOnBitwarden(id: string, { folderId, favorite }: Marks): Promise<void> {
  if (folderId !== undefined) await request('PUT', '/ciphers/move', { ids: [id], folderId });
  if (favorite === undefined) return;
  await putMarks(id, { favorite }).catch((error: unknown) => {
    if (!(error instanceof ServerProblem && error.status === 500)) throw error;
  });
  if ((await readLatest(id)).favorite !== favorite) throw new Problem('edit_favoriteNotStored');
}

export async function organiseItem(id: string, change: Marks): Promise<void> {
  const { subject } = await authorise(id, 'organise');
  await (subject.server === 'bitwarden' ? putMarksOnBitwarden : putMarks)(id, change);
}

/** With no id it makes a new folder. */
export async function saveFolder(id: string | null, typed: string): Promise<void> {
  const name = typed.trim();
  if (name === '') throw new Problem('edit_needsName');
  async function encrypted() {
    await requireCurrentKey();
    return { name: encryptText(name, await ownerKey(null)) };
  }
  if (id !== null) return void (await request('PUT', `/folders/${id}`, await encrypted()));
  const source = { kind: 'folder', id: name };
  await createOnce(source, { input: name, continued: false }, async () => {
    const body = await encrypted();
    return { path: '/folders', body, ciphertexts: [body.name] };
  });
  await forgetAttempts(source);
}

/** Its items stay, without a folder. */
export async function deleteFolder(id: string): Promise<void> {
  await request('DELETE', `/folders/${id}`);
}
