/** A regular expression as a tree. A `test` looks at one place in the text, so it cannot backtrack. */
export type Pattern =
  | { kind: 'test'; test: RegExp; width: 0 | 1 }
  | { kind: 'choice'; options: Pattern[][] }
  | { kind: 'capture'; body: Pattern; names: string[] }
  | { kind: 'look'; body: Pattern; behind: boolean; negated: boolean }
  | { kind: 'reference'; name: string }
  | { kind: 'repeat'; body: Pattern; min: number; max: number; lazy: boolean };

const GROUP = /\((?:\?(?::|(<?)([=!])|<([^>]+)>))?/y;
const REFERENCE = /\\(?:([1-9]\d*)|k<([^>]+)>)/y;
const ANCHOR = /[$^]|\\[bB]/y;
const CHARACTER = /\[(?:\\.|[^\]\\])*\]|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|0[0-7]{0,2}|.)|[^*+?]/sy;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,(\d*))?\})(\??)/y;

/** Throws a SyntaxError for an invalid expression, and for inline flags, which are not supported. */
export function parsePattern(source: string): Pattern {
  // The engine checks the syntax, so that what follows may assume it. It never runs the whole expression.
  RegExp(source);
  let at = 0;
  let captures = 0;

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = at;
    const found = token.exec(source);
    if (found) at = token.lastIndex;
    return found;
  }

  function group([opening, behind, sign, name]: RegExpExecArray): Pattern {
    const names = opening === '(' || name ? [String(++captures), ...(name ? [name] : [])] : null;
    const body = choice();
    at++;
    if (sign) return { kind: 'look', body, behind: behind === '<', negated: sign === '!' };
    return names ? { kind: 'capture', body, names } : body;
  }

  function atom(): Pattern {
    const opening = take(GROUP);
    if (opening) return group(opening);
    const reference = take(REFERENCE);
    if (reference) return { kind: 'reference', name: reference[1] ?? reference[2] ?? '' };
    const anchor = take(ANCHOR);
    const token = anchor ?? take(CHARACTER);
    if (!token) throw new SyntaxError('Unsupported regular expression');
    return { kind: 'test', test: new RegExp(token[0], 'iy'), width: anchor ? 0 : 1 };
  }

  function term(): Pattern {
    const body = atom();
    const quantifier = take(QUANTIFIER);
    if (!quantifier) return body;
    const [, sign, least, comma, most, lazy] = quantifier;
    const min = sign ? Number(sign === '+') : Number(least);
    let max = sign === '?' ? 1 : Infinity;
    if (!sign) max = comma ? Number(most || Infinity) : min;
    return { kind: 'repeat', body, min, max, lazy: lazy === '?' };
  }

  function choice(): Pattern {
    let terms: Pattern[] = [];
    const options = [terms];
    while (at < source.length && source[at] !== ')') {
      if (source[at] === '|') {
        at++;
        options.push((terms = []));
      } else terms.push(term());
    }
    return { kind: 'choice', options };
  }

  return choice();
}
