import type { Subject } from '../access/model.ts';
import { bindingPolicies } from '../access/policies.ts';

export interface Recipe {
  kind: 'password' | 'passphrase';
  length: number;
  upper: boolean;
  lower: boolean;
  digits: boolean;
  symbols: boolean;
  minDigits: number;
  minSymbols: number;
  avoidAmbiguous: boolean;
  words: number;
  separator: string;
  capitalize: boolean;
  includeNumber: boolean;
}

export const DEFAULT_RECIPE: Recipe = {
  kind: 'password',
  length: 20,
  upper: true,
  lower: true,
  digits: true,
  symbols: true,
  minDigits: 1,
  minSymbols: 1,
  avoidAmbiguous: false,
  words: 6,
  separator: '-',
  capitalize: false,
  includeNumber: false,
};

export const MAX = { length: 128, words: 20, minDigits: 9, minSymbols: 9 };

/** The least that a recipe must have. A true flag cannot be switched off; a null `kind` leaves the choice. */
export interface Demands extends Omit<Recipe, 'kind' | 'avoidAmbiguous' | 'separator'> {
  kind: Recipe['kind'] | null;
  byPolicy: boolean;
}

/** Every organisation's generator policy holds at once, so the strictest value of each wins. */
export function demandsOn(subject: Subject): Demands {
  const policies = bindingPolicies(subject, 'generator').map(
    ({ data }) => (data ?? {}) as Record<string, unknown>,
  );
  const some = (name: string, value: unknown = true) => policies.some((data) => data[name] === value);
  const least = (name: string, floor: number) =>
    Math.min(MAX.length, Math.max(floor, ...policies.map((data) => Math.ceil(Number(data[name])) || 0)));
  const minDigits = least('minNumbers', 0);
  const minSymbols = least('minSpecial', 0);
  return {
    byPolicy: policies.length > 0,
    kind: (['password', 'passphrase'] as const).find((kind) => some('overridePasswordType', kind)) ?? null,
    length: least('minLength', 5),
    upper: some('useUpper'),
    lower: some('useLower'),
    digits: some('useNumbers') || minDigits > 0,
    symbols: some('useSpecial') || minSymbols > 0,
    minDigits,
    minSymbols,
    words: least('minNumberWords', 3),
    capitalize: some('capitalize'),
    includeNumber: some('includeNumber'),
  };
}

/** The nearest recipe to the member's wish that meets the demands and can be made. */
export function conform(wish: Recipe, demands: Demands): Recipe {
  const within = (name: keyof typeof MAX, floor: number) =>
    Math.max(floor, demands[name], Math.min(MAX[name], Math.floor(wish[name]) || 0));
  const upper = wish.upper || demands.upper;
  const digits = wish.digits || demands.digits;
  const symbols = wish.symbols || demands.symbols;
  const lower = wish.lower || demands.lower || !(upper || digits || symbols);
  const minDigits = digits ? within('minDigits', 1) : 0;
  const minSymbols = symbols ? within('minSymbols', 1) : 0;
  return {
    ...wish,
    kind: demands.kind ?? wish.kind,
    length: within('length', Number(upper) + Number(lower) + minDigits + minSymbols),
    upper,
    lower,
    digits,
    symbols,
    minDigits,
    minSymbols,
    words: within('words', 0),
    capitalize: wish.capitalize || demands.capitalize,
    includeNumber: wish.includeNumber || demands.includeNumber,
  };
}
