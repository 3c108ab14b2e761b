// A passkey request from the page's call to its outcome.
import type { Runtime } from 'webextension-polyfill';
import { canCreate } from '../../core/passkey/authenticator.ts';
import {
  type CredentialJson,
  type GetOptions,
  isConditional,
  type PasskeyRequest,
} from '../../core/passkey/request.ts';
import { Problem } from '../../core/problem.ts';
import { readAccount } from '../account/record.ts';
import { getSession, withAccountLock } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import {
  type PasskeyChoice,
  type PasskeyPlace,
  passkeyPlace,
  requireSamePlace,
  signInWithPasskey,
} from '../gate/passkey-conditions.ts';
import { createChoices, signInChoices } from './choices.ts';
import type { Destination } from './messages.ts';
import { addPending, endPending, type Pending, requirePending } from './pending.ts';
import { catchUpAfterSave, countUse, savePasskey } from './save.ts';

/** The polyfill's types lack these. */
type Sender = Runtime.MessageSender & { origin?: string; documentId?: string };

const MOST_WINDOWS_A_MINUTE = 5;
/** When each tab's windows opened, since one last ended in a passkey. A page that keeps asking keeps the worker alive. */
const windowsOpened = new Map<number, number[]>();

/** Each window takes the focus, so a page that asked in a loop could keep the member from its tab's close button. */
function mayOpenWindow(tabId: number): boolean {
  const recent = (windowsOpened.get(tabId) ?? []).filter((at) => Date.now() - at < 60_000);
  if (recent.length >= MOST_WINDOWS_A_MINUTE) return false;
  windowsOpened.set(tabId, [...recent, Date.now()]);
  return true;
}

/** A locked vault cannot be searched, but a request that names only plug-in keys is not worth an unlock. */
async function mayHavePasskey(place: PasskeyPlace, options: GetOptions): Promise<boolean> {
  if (await getSession()) return (await signInChoices(place, options)).passkeys.length > 0;
  const named = options.allowCredentials;
  return (
    named.length === 0 ||
    named.some(({ transports }) => transports.length === 0 || transports.includes('internal'))
  );
}

/** Whether Keyveil takes the request. All that it knows of the page is the browser's word in `sender`. */
export async function takeRequest(call: string, request: PasskeyRequest, sender: Sender): Promise<boolean> {
  const { tab, frameId, documentId, origin } = sender;
  if (tab?.id === undefined || frameId === undefined || !origin) return false;
  const claimed = request.kind === 'get' ? request.publicKey.rpId : request.publicKey.rp.id;
  const [place, account, { passkeySites }] = await Promise.all([
    passkeyPlace({ tabId: tab.id, frameId, documentId, origin }, claimed),
    readAccount(),
    getSettings(),
  ]);
  if (!place || !account || passkeySites === 'none') return false;
  // A passkey for the vault, kept in the vault, would lock its owner out.
  if (origin === new URL(account.server.address).origin) return false;
  if (request.kind === 'create' && !canCreate(request.publicKey)) return false;
  if (!isConditional(request)) {
    if (request.kind === 'get' && !(await mayHavePasskey(place, request.publicKey))) return false;
    if (!mayOpenWindow(tab.id)) return false;
  }
  // Reading the session can set off an overdue lock, which would end a request that is added before it is done.
  await getSession();
  await withAccountLock(() => addPending({ requestId: crypto.randomUUID(), call, place, request }));
  return true;
}

/** One press at a time, so that a double click makes one passkey. */
function fulfil(requestId: string, make: (pending: Pending) => Promise<CredentialJson>): Promise<void> {
  return navigator.locks.request(`passkey ${requestId}`, async () => {
    const asked = await requirePending(requestId);
    const credential = await make(asked);
    windowsOpened.delete(asked.place.tabId);
    await endPending((pending) => pending.requestId === requestId, credential);
  });
}

export function signIn(requestId: string, choice: PasskeyChoice): Promise<void> {
  return fulfil(requestId, ({ place, request }) => {
    if (request.kind !== 'get') throw new Problem('passkey_requestGone');
    return signInWithPasskey(place, request.publicKey, choice, countUse);
  });
}

export function create(requestId: string, destination: Destination): Promise<void> {
  return fulfil(requestId, async ({ place, request }) => {
    if (request.kind !== 'create') throw new Problem('passkey_requestGone');
    const { excludedBy } = await createChoices(place, request.publicKey);
    if (excludedBy) throw new Problem('passkey_excluded', { name: excludedBy.name });
    await requireSamePlace(place);
    const credential = await savePasskey(place, request.publicKey, destination);
    await catchUpAfterSave();
    return credential;
  });
}
