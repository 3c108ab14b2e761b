import type { Decision } from '../../core/access/decision.ts';
import { t } from '../../locales/t.ts';

/** The reason to give a control as `denied`; null when the decision allows. */
export function denial(decision: Decision): string | null {
  return decision.allow ? null : t(decision.rule);
}
