import { parsePattern, type Pattern } from './pattern-syntax.ts';

// The browser's own engine cannot be interrupted, so saved expressions run here, on a budget.
const MAX_STEPS = 100_000;
const MAX_LENGTH = 2_000;

type Rest = (at: number) => boolean;
type Repeat = Extract<Pattern, { kind: 'repeat' }>;

function compile(source: string): Pattern | null {
  try {
    return source.length > MAX_LENGTH ? null : parsePattern(source);
  } catch {
    return null;
  }
}

export function isValidPattern(source: string): boolean {
  return compile(source) !== null;
}

/** Throws a RangeError when the steps or the stack run out. */
function search(root: Pattern, text: string, spent: { steps: number }): boolean {
  const captured = new Map<string, string | undefined>();

  function spend(cost: number): void {
    spent.steps += cost;
    if (spent.steps > MAX_STEPS) throw new RangeError('Too many steps');
  }

  function passes(test: RegExp, at: number): boolean {
    spend(1);
    test.lastIndex = at;
    return test.test(text);
  }

  function sequence(terms: Pattern[], index: number, at: number, rest: Rest): boolean {
    const term = terms[index];
    return term ? match(term, at, (next) => sequence(terms, index + 1, next, rest)) : rest(at);
  }

  // A loop instead of recursion, so that ".*" can cross a long URL.
  function repeatCharacter({ min, max, lazy }: Repeat, test: RegExp, at: number, rest: Rest): boolean {
    let most = 0;
    while (most < max && passes(test, at + most)) most++;
    for (let tried = 0; tried <= most - min; tried++) {
      spend(1);
      if (rest(at + (lazy ? min + tried : most - tried))) return true;
    }
    return false;
  }

  function repeat(node: Repeat, count: number, at: number, rest: Rest): boolean {
    const again = () =>
      count < node.max &&
      match(node.body, at, (next) => (next > at || count < node.min) && repeat(node, count + 1, next, rest));
    if (count < node.min) return again();
    return node.lazy ? rest(at) || again() : again() || rest(at);
  }

  function endsAt(body: Pattern, end: number): boolean {
    for (let start = end; start >= 0; start--) if (match(body, start, (next) => next === end)) return true;
    return false;
  }

  function match(node: Pattern, at: number, rest: Rest): boolean {
    spend(1);
    switch (node.kind) {
      case 'test':
        return passes(node.test, at) && rest(at + node.width);
      case 'choice':
        return node.options.some((terms) => (spend(1), sequence(terms, 0, at, rest)));
      case 'repeat':
        if (node.body.kind === 'test') return repeatCharacter(node, node.body.test, at, rest);
        return repeat(node, 0, at, rest);
      case 'look':
        return (
          (node.behind ? endsAt(node.body, at) : match(node.body, at, () => true)) !== node.negated &&
          rest(at)
        );
      case 'capture':
        return match(node.body, at, (next) => {
          spend(1);
          const before = node.names.map((name) => captured.get(name));
          for (const name of node.names) captured.set(name, text.slice(at, next));
          if (rest(next)) return true;
          node.names.forEach((name, index) => captured.set(name, before[index]));
          return false;
        });
      case 'reference': {
        const wanted = captured.get(node.name) ?? '';
        spend(wanted.length);
        return (
          text.slice(at, at + wanted.length).toLowerCase() === wanted.toLowerCase() &&
          rest(at + wanted.length)
        );
      }
    }
  }

  for (let start = 0; start <= text.length; start++) if (match(root, start, () => true)) return true;
  return false;
}

/** A test for many texts, which share one budget. It is false for each once that has run out. */
export function patternTest(source: string): (text: string) => boolean {
  let root = compile(source);
  const spent = { steps: 0 };
  return (text) => {
    try {
      return root !== null && search(root, text, spent);
    } catch (error) {
      // Firefox reports a full stack as an InternalError.
      if (!(error instanceof RangeError) && (error as Error).name !== 'InternalError') throw error;
      root = null;
      return false;
    }
  };
}

/** As `new RegExp(source, 'i').test(text)`, but false for an expression that is invalid or takes too long. */
export function matchesPattern(source: string, text: string): boolean {
  return patternTest(source)(text);
}
