import { decide } from '../../core/access/decide.ts';
import type { ItemAccess, ItemAction, Subject } from '../../core/access/model.ts';
import { BoundLogin } from '../../core/binding/bound-login.ts';
import { isCoseKey } from '../../core/crypto/keys.ts';
import { Content, isWithheld } from '../../core/item/content.ts';
import { Problem } from '../../core/problem.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import { entryFrom } from '../../core/vault/index-entry.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { requireSession } from '../account/session.ts';
import { verifyMasterPassword } from '../account/unlock-data.ts';
import { recordRefusal } from '../activity/activity.ts';
import { keyringOf } from '../binding/device.ts';
import { readItem } from '../sync/store.ts';
import { ownerKey } from '../sync/vault.ts';

/** An item with the rights that govern it. Its secrets are still ciphertext. */
export interface OpenItem {
  cipher: Cipher;
  summary: ItemSummary;
  subject: Subject;
  access: ItemAccess;
  /** Null when the item is broken. */
  content: Content | null;
  /** Set for a bound login that opens here. `content` is then what its file holds, and `cipher` what is stored. */
  bound?: BoundLogin;
}

/** Throws when the vault is locked or no longer holds the item. */
export async function openItem(id: string): Promise<OpenItem> {
  const { cipher, vault } = await readItem(id);
  const { subject } = vault.overview;
  const item = { cipher, summary: vault.summary(id), subject, access: vault.access(id) };
  // As in Bitwarden's clients, a one-time code needs Premium or an organisation whose plan has them.
  if (subject.lacksPremium && cipher.organizationUseTotp === false) {
    item.access.codeNeedsPlan = true;
    item.summary.hasCode = false;
  }
  const { userKey } = await requireSession();
  let content: Content;
  try {
    content = new Content(cipher, await ownerKey(item.access.organizationId), isCoseKey(userKey));
  } catch {
    const condition = isWithheld(cipher) ? 'withheld' : 'broken';
    return { ...item, access: { ...item.access, condition }, content: null };
  }
  return content.isBound ? openBound(item) : { ...item, content };
}

/** Whatever the stored item says, a bound login has the secrets and addresses of its file, or no secret at all. */
async function openBound(item: Omit<OpenItem, 'content'>): Promise<OpenItem> {
  const { organizationId } = item.access;
  const key = await ownerKey(organizationId);
  const login = await BoundLogin.open(item.cipher, key, await keyringOf(organizationId));
  const content = new Content(login.plain, key);
  const { hasPassword, hasCode } = entryFrom(login.plain, content);
  return {
    ...item,
    summary: { ...item.summary, hasPassword, hasCode: hasCode && !item.access.codeNeedsPlan },
    access: { ...item.access, bound: login.fault ?? 'open' },
    content,
    ...(login.fault === null && { bound: login }),
  };
}

/** An answer holds for one item, for as long as the member keeps using it. */
const HOLDS_MS = 60_000;

interface Answered {
  id: string;
  at: number;
}

function remember(id: string): Promise<void> {
  return sessionStore.set('reprompt', { id, at: Date.now() } satisfies Answered);
}

export async function answerReprompt(id: string, password: string): Promise<void> {
  if (!(await verifyMasterPassword(password))) throw new Problem('gate_wrongPassword');
  await remember(id);
}

export async function requireReprompt(id: string): Promise<void> {
  const reprompt = await sessionStore.get<Answered>('reprompt');
  const since = reprompt?.id === id ? Date.now() - reprompt.at : -1;
  if (since < 0 || since > HOLDS_MS) throw new Problem('gate_reprompt');
  await remember(id);
}

/** Throws the rule that denies the action. */
export function assertAllowed(
  { subject, access }: Pick<OpenItem, 'subject' | 'access'>,
  action: ItemAction,
): void {
  const decision = decide(subject, action, access);
  if (!decision.allow) throw new Problem(decision.rule);
}

/** Asks `decide`, then for the master password where the item wants it. A refusal is recorded and thrown. */
export async function authoriseAction(item: OpenItem, action: ItemAction): Promise<void> {
  try {
    assertAllowed(item, action);
  } catch (refusal) {
    await recordRefusal(item.summary.id, action, refusal);
    throw refusal;
  }
  if (item.summary.reprompt && action !== 'organise') await requireReprompt(item.summary.id);
}

export async function authorise(id: string, action: ItemAction): Promise<OpenItem> {
  const item = await openItem(id);
  await authoriseAction(item, action);
  return item;
}
