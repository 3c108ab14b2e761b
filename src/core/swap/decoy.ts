const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const DIGITS = '0123456789';
const USUAL_LENGTH = 20;
const LONGEST = 128;

/** Tried in this order. A decoy has a character of each class, and none that HTML or JSON would escape. */
const recipes = () => [
  [LOWER, UPPER, DIGITS, '*'],
  [LOWER, UPPER, DIGITS],
  ...[...'!@#$_-.'].map((symbol) => [LOWER, UPPER, DIGITS, symbol]),
  [LOWER, DIGITS],
  [UPPER, DIGITS],
  [LOWER, UPPER],
  ['abcdef', DIGITS],
  [LOWER],
  [UPPER],
  [DIGITS],
];

interface Rules {
  /** -1 when the input sets none. */
  minLength: number;
  maxLength: number;
  pattern: string;
}

function draw(classes: string[], length: number): string {
  const all = classes.join('');
  return Array.from(crypto.getRandomValues(new Uint32Array(length)), (random, index) => {
    const alphabet = classes[index] ?? all;
    return alphabet[random % alphabet.length];
  }).join('');
}

function compile(pattern: string): RegExp | null {
  try {
    return pattern ? new RegExp(`^(?:${pattern})$`, 'v') : null;
  } catch {
    // The browser ignores an invalid pattern too.
    return null;
  }
}

/** A random value that passes the input's rules where it can. It is made without sight of the password. */
export function makeDecoy({ minLength, maxLength, pattern }: Rules): string {
  const shortest = Math.min(Math.max(minLength, 1), LONGEST);
  const longest = Math.max(shortest, Math.min(maxLength > 0 ? maxLength : LONGEST, LONGEST));
  const usual = Math.min(Math.max(USUAL_LENGTH, shortest), longest);
  const lengths = Array.from({ length: longest - shortest + 1 }, (_, index) => shortest + index).sort(
    (one, other) => Math.abs(one - usual) - Math.abs(other - usual),
  );
  const rule = compile(pattern);
  for (const length of lengths) {
    for (const classes of recipes()) {
      const decoy = draw(classes, length);
      if (!rule || rule.test(decoy)) return decoy;
    }
  }
  return draw([LOWER, UPPER, DIGITS], usual);
}
