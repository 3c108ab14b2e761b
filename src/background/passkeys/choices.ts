// What the member can choose from for a request. None of it is secret, and the page learns none of it.
import { decide } from '../../core/access/decide.ts';
import type { Passkey } from '../../core/item/passkey.ts';
import { answersRequest, isAmong, userHandleOf } from '../../core/passkey/authenticator.ts';
import { type CreateOptions, type GetOptions, isConditional } from '../../core/passkey/request.ts';
import { itemsByRpId } from '../../core/vault/passkey-index.ts';
import type { ItemSummary, VaultOverview } from '../../core/vault/views.ts';
import { getSession } from '../account/session.ts';
import { matchesUrl } from '../fill/matches.ts';
import { type OpenItem, openItem } from '../gate/authorise.ts';
import type { PasskeyPlace } from '../gate/passkey-conditions.ts';
import { getVault, requireVault } from '../sync/vault.ts';
import type { Pending } from './pending.ts';

export interface SignInChoices {
  kind: 'get';
  passkeys: { item: ItemSummary; credentialId: string; userName: string }[];
}

export interface CreateChoices {
  kind: 'create';
  rpId: string;
  userName: string;
  /** The login with a passkey that the site says it knows already. */
  excludedBy: ItemSummary | null;
  /** The logins that can take it. `replaces`: it holds this account's earlier passkey. */
  logins: { item: ItemSummary; replaces: boolean }[];
  overview: VaultOverview;
}

export interface RequestView {
  kind: 'get' | 'create';
  host: string;
  conditional: boolean;
  /** Null while the vault is locked. */
  choices: SignInChoices | CreateChoices | null;
}

const MOST_LOGINS = 50;

/** An item that has just left the vault, or that the device has lost, is left out. */
async function openAll(ids: string[]): Promise<OpenItem[]> {
  const opened = await Promise.all(ids.map((id) => openItem(id).catch(() => null)));
  return opened.filter((item) => item !== null);
}

async function passkeysOf(rpId: string): Promise<{ item: OpenItem; passkey: Passkey }[]> {
  const vault = await getVault();
  const items = await openAll((vault && itemsByRpId(vault.index).get(rpId)) ?? []);
  return items.flatMap((item) =>
    (item.content?.passkeys() ?? [])
      .filter((each) => each.rpId === rpId)
      .map((passkey) => ({ item, passkey })),
  );
}

export async function signInChoices({ rpId }: PasskeyPlace, options: GetOptions): Promise<SignInChoices> {
  const passkeys = (await passkeysOf(rpId))
    .filter(({ passkey }) => answersRequest(passkey, rpId, options))
    .map(({ item, passkey: { credentialId, userName } }) => ({ item: item.summary, credentialId, userName }));
  return { kind: 'get', passkeys };
}

/** Bitwarden's clients use only a login's first passkey, so it takes one, and gives it up only for the same account's next. */
export function canTakePasskey(
  { content, access }: OpenItem,
  rpId: string,
  { user }: CreateOptions,
): boolean {
  // A passkey is not bound to approved devices, and in a bound login it would be taken for one that is.
  if (content?.section !== 'login' || access.bound) return false;
  return content.passkeys().every((passkey) => passkey.rpId === rpId && userHandleOf(passkey) === user.id);
}

export async function createChoices(
  { rpId, url }: PasskeyPlace,
  options: CreateOptions,
): Promise<CreateChoices> {
  const [{ overview }, held, matches] = await Promise.all([
    requireVault(),
    passkeysOf(rpId),
    matchesUrl(url),
  ]);
  const ids = new Set(
    [...held.map(({ item }) => item.summary), ...matches.slice(0, MOST_LOGINS)].map(({ id }) => id),
  );
  const logins = (await openAll([...ids]))
    .filter(
      (item) => decide(item.subject, 'editSecret', item.access).allow && canTakePasskey(item, rpId, options),
    )
    .map(({ summary, content }) => ({ item: summary, replaces: Boolean(content?.passkeys().length) }));
  const excludedBy =
    held.find(({ passkey }) => isAmong(passkey, options.excludeCredentials))?.item.summary ?? null;
  return { kind: 'create', rpId, userName: options.user.name, excludedBy, logins, overview };
}

export async function viewOf({ place, request }: Pending): Promise<RequestView> {
  const view = { kind: request.kind, host: new URL(place.origin).host, conditional: isConditional(request) };
  if (!(await getSession())) return { ...view, choices: null };
  const choosing =
    request.kind === 'get'
      ? signInChoices(place, request.publicKey)
      : createChoices(place, request.publicKey);
  return { ...view, choices: await choosing };
}
