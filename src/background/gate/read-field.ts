import { decide } from '../../core/access/decide.ts';
import type { ItemAction } from '../../core/access/model.ts';
import { totpCode } from '../../core/crypto/totp.ts';
import { type Content, locate, readPlain } from '../../core/item/content.ts';
import { Problem } from '../../core/problem.ts';
import type { OpenItem } from './authorise.ts';

/** The path of the current one-time code, which is no secret although its seed is. */
const CODE_PATH = 'code';

export interface TotpCode {
  code: string;
  /** Seconds. */
  period: number;
  /** Epoch milliseconds. */
  expiresAt: number;
}

type Governed = Pick<OpenItem, 'subject' | 'access' | 'content'>;

/** Throws the rule that denies the action. */
export function assertAllowed({ subject, access }: Governed, action: ItemAction): void {
  const decision = decide(subject, action, access);
  if (!decision.allow) throw new Problem(decision.rule);
}

function contentOf(item: Governed): Content {
  if (!item.content) throw new Problem('rule_broken');
  return item.content;
}

function openField(content: Content, path: string): string {
  const found = locate(content, path);
  if (!found) throw new Problem('gate_noSuchField');
  try {
    return found.secret ? content.open(found.stored) : readPlain(content, path);
  } catch {
    throw new Problem('gate_fieldDamaged');
  }
}

export function currentCode(item: Governed): TotpCode {
  assertAllowed(item, 'view');
  const now = Date.now();
  const current = totpCode(openField(contentOf(item), 'login.totp'), now);
  if (!current) throw new Problem('gate_badSeed');
  const length = current.period * 1000;
  return { ...current, expiresAt: (Math.floor(now / length) + 1) * length };
}

export function isSecret(item: Governed, path: string): boolean {
  return path !== CODE_PATH && (!item.content || locate(item.content, path)?.secret !== false);
}

/** The only way by which a stored secret's value leaves the gate. A plain field needs no more than `view`. */
export function takeField(item: Governed, action: 'reveal' | 'copySecret' | 'fill', path: string): string {
  assertAllowed(item, action === 'fill' || isSecret(item, path) ? action : 'view');
  return path === CODE_PATH ? currentCode(item).code : openField(contentOf(item), path);
}

/** The part of a card number that everyone may see. Empty for a number so short that it would give most away. */
export function lastFour(content: Content): string {
  const digits = openField(content, 'card.number').replaceAll(/\D/g, '');
  return digits.length >= 12 ? digits.slice(-4) : '';
}
