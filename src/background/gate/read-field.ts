import type { ItemAction } from '../../core/access/model.ts';
import { Content } from '../../core/item/content.ts';
import type { FieldValue, Secret } from '../../core/item/secret.ts';
import { CODE, PASSWORD } from '../../core/page-protocol.ts';
import { Problem } from '../../core/problem.ts';
import { assertAllowed, type OpenItem } from './authorise.ts';
import { lastFourOf, oneTimeCodeOf } from './exits.ts';

export interface TotpCode {
  code: string;
  /** Seconds. */
  period: number;
  /** Epoch milliseconds. */
  expiresAt: number;
}

type GovernedItem = Pick<OpenItem, 'subject' | 'access' | 'content'>;

/** The actions that take a value out of an item. */
type Reading = Extract<ItemAction, 'reveal' | 'copySecret' | 'fill' | 'editSecret'>;

/** A fill is of no use without these. It leaves out any other field that is damaged. */
const VITAL: readonly string[] = [PASSWORD, 'card.number'];

function decryptOrNull(content: Content, path: string, secret: boolean): FieldValue | null {
  if (!secret) return content.isDamaged(path) ? null : content.readPlain(path);
  try {
    return content.readSecret(path) ?? '';
  } catch {
    return null;
  }
}

function decryptField(content: Content | null, path: string, dispensable = false): FieldValue {
  if (!content) throw new Problem('rule_broken');
  const field = content.field(path);
  if (!field) throw new Problem('gate_noSuchField');
  const value = decryptOrNull(content, path, field.secret);
  if (value === null && !dispensable) throw new Problem('gate_fieldDamaged');
  return value ?? '';
}

export function currentCode(item: GovernedItem): TotpCode {
  assertAllowed(item, 'view');
  if (item.access.codeNeedsPlan) throw new Problem('rule_codeNeedsPlan');
  const now = Date.now();
  const current = oneTimeCodeOf(decryptField(item.content, 'login.totp'), now);
  if (!current) throw new Problem('gate_badSeed');
  const length = current.period * 1000;
  return { ...current, expiresAt: (Math.floor(now / length) + 1) * length };
}

/** A path that leads nowhere is taken for a secret's. The current one-time code is none, although its seed is. */
export function isSecret({ content }: GovernedItem, path: string): boolean {
  return path !== CODE && content?.field(path)?.secret !== false;
}

/** The only way to a stored secret: it asks `decide` first. A plain field needs no more than `view`. */
export function readField(item: GovernedItem, action: Reading, path: string): FieldValue {
  assertAllowed(item, action === 'fill' || isSecret(item, path) ? action : 'view');
  if (path === CODE) return currentCode(item).code;
  return decryptField(item.content, path, action === 'fill' && !VITAL.includes(path));
}

/** The only way to a passkey's private key. Whoever may fill the item may sign with it. */
export function readPasskeyKey(item: GovernedItem, at: number): Secret {
  assertAllowed(item, 'fill');
  const key = item.content?.readPasskeySecret(at);
  if (!key) throw new Problem('gate_fieldDamaged');
  return key;
}

/** The part of a card number that everyone may see. */
export function cardHint(content: Content): string {
  return lastFourOf(decryptField(content, 'card.number'));
}
