/** Stands in for the value. Its length is fixed, so it tells nothing. */
export const MASK = '••••••••';
const PIECE = 4;

/** Recognises the guarded value in what a page holds. */
export interface SecretMatcher {
  /** The value could also be a word or number of the page's own, such as "admin" or "1234". */
  ordinary: boolean;
  /** Whether the text is the value and nothing else. */
  is(text: string): boolean;
  isIn(text: string): boolean;
  /** As `isIn`, and for an ordinary word also inside a longer one. */
  isPartOf(text: string): boolean;
  /** Whether the text holds a telling piece of the value. */
  resembles(text: string): boolean;
  /** Each occurrence, as start and end offsets. */
  find(text: string): [number, number][];
  /** Also looks for a longer form, which the member made by typing on after the value. */
  widen(longer: string): void;
}

function isOrdinary(value: string): boolean {
  if (/^\p{L}+$/u.test(value)) return value.length < 16;
  if (/^\d+$/.test(value)) return value.length < 10;
  return value.length < 7;
}

/** Matches the text also when it is spaced out, or escaped as in a CSS or JSON string. */
function patternFor(text: string): string {
  return Array.from(text.replace(/\s/g, ''), (letter) => {
    const literal = `\\u{${letter.codePointAt(0)?.toString(16)}}`;
    return `"'\\`.includes(letter) ? `\\\\?${literal}` : literal;
  }).join('[\\s\\u200b]*');
}

export function makeSecretMatcher(value: string, username = ''): SecretMatcher {
  // An input drops line breaks, and many sites trim.
  const core = value.replace(/[\r\n]/g, '').trim();
  const ordinary = isOrdinary(core) || username.includes(core);
  const forms = [core];
  const compile = () => {
    const any = core ? forms.map(patternFor).join('|') : '(?!)';
    return new RegExp(ordinary ? `(?<![\\p{L}\\p{N}])(?:${any})(?![\\p{L}\\p{N}])` : any, 'gu');
  };
  let pattern = compile();
  // Every field is asked several times a frame, and most hold less than this.
  const shortest = core.replace(/\s/g, '').length || 1;
  const isIn = (text: string) => text.length >= shortest && text.search(pattern) >= 0;
  const pieces = Array.from({ length: Math.max(1, core.length - PIECE + 1) }, (_, at) =>
    core.slice(at, at + PIECE),
  );
  return {
    ordinary,
    is: (text) => text.length >= shortest && forms.includes(text.trim()),
    isIn,
    isPartOf: (text) => isIn(text) || (ordinary && core !== '' && text.includes(core)),
    resembles: (text) => pieces.some((piece) => text.includes(piece)),
    find: (text) => Array.from(text.matchAll(pattern), (hit) => [hit.index, hit.index + hit[0].length]),
    widen(longer) {
      if (!ordinary || forms.includes(longer.trim())) return;
      forms.unshift(longer.trim());
      pattern = compile();
    },
  };
}

/**
 * Tells the page's own use of a word from a leak of a password that is that word. Masking "admin"
 * in a heading would damage the page, and would give the password away.
 */
export interface OwnWords {
  note(holder: Node, text: string): void;
  has(holder: Node, text: string): boolean;
}

export function keepOwnWords(matcher: SecretMatcher): OwnWords {
  const holders = new WeakMap<Node, string>();
  const sentences = new Set<string>();
  return {
    note(holder, text) {
      if (!matcher.ordinary) return;
      holders.set(holder, text);
      // A sentence may be rendered again in a new node. The bare word in a new node is a leak.
      if (!matcher.is(text)) sentences.add(text);
    },
    has: (holder, text) => sentences.has(text) || holders.get(holder) === text,
  };
}
