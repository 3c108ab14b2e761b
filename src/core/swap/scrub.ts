import { base64ToByteString, type ByteString, percentDecode, utf8 } from './byte-string.ts';
import { hasOddCapitals, inPasswordField, isOrdinary, isPasswordName } from './ordinary-word.ts';
import { inHex, spellingsOf } from './spellings.ts';

/** A shorter secret is taken for an echo only where it stands alone, or it would be found in other words. */
const DISTINCT_LENGTH = 8;
const BASE64_RUN = /[\w+/-](?:[\w+/-]+|%2[bf])*(?:=|%3d){0,2}/gi;
// HTML has too many names to list, so any name may stand for any character that could have one.
const NAMED_ENTITY = /(?:&|\\u0026)(?:amp;)?[a-z]{3,8};/y;

/** `name` is that of the header or cookie whose value the bytes are. */
export type Scrub = (bytes: ByteString, name?: string) => ByteString;

/** One character of the secret. */
interface Letter {
  /** By their first byte. */
  spellings: Map<string, ByteString[]>;
  mayHaveName: boolean;
}

function letterFor(character: string): Letter {
  const spellings = Map.groupBy(spellingsOf(character), (spelling) => spelling.charAt(0));
  return { spellings, mayHaveName: /[^a-z\d\u0400-\uffff]/i.test(character) };
}

function endsOf({ spellings, mayHaveName }: Letter, text: ByteString, at: number): number[] {
  const found = spellings.get(text.charAt(at))?.filter((spelling) => text.startsWith(spelling, at)) ?? [];
  NAMED_ENTITY.lastIndex = at;
  if (mayHaveName) found.push(...(NAMED_ENTITY.exec(text) ?? []));
  return found.map(({ length }) => at + length);
}

/** Where an echo that starts here ends, or -1. All readings advance together, so nothing backtracks. */
function echoEnd(steps: Letter[], text: ByteString, start: number): number {
  let ends = [start];
  for (const step of steps) {
    ends = [...new Set(ends.flatMap((at) => endsOf(step, text, at)))];
    if (ends.length === 0) return -1;
  }
  return Math.max(...ends);
}

function standsAlone(text: ByteString, start: number, end: number): boolean {
  return (
    /(^|[^a-z\d]|%[\da-f]{2})$/.test(text.slice(Math.max(0, start - 3), start)) &&
    !/[a-z\d]/.test(text.charAt(end))
  );
}

function replacer(secret: string, decoy: string): Scrub {
  const steps = Array.from(secret, letterFor);
  const openers = steps[0]?.spellings;
  const ordinary = isOrdinary(secret);
  const unmistakable = hasOddCapitals(secret) && secret.length > 3 ? utf8(secret) : null;
  return (bytes, name = '') => {
    const isEcho = (start: number, end: number) =>
      !ordinary ||
      bytes.slice(start, end) === unmistakable ||
      inPasswordField(bytes, start, end) ||
      (end === bytes.length && isPasswordName(name));
    const text = bytes.toLowerCase();
    let [clean, copied] = ['', 0];
    for (let start = 0; start < text.length; start++) {
      const end = start >= copied && openers?.has(text.charAt(start)) ? echoEnd(steps, text, start) : -1;
      if (end < 0 || (secret.length < DISTINCT_LENGTH && !standsAlone(text, start, end))) continue;
      if (!isEcho(start, end)) continue;
      clean += bytes.slice(copied, start) + decoy;
      copied = end;
    }
    return clean + bytes.slice(copied);
  };
}

/** A run can have other text stuck to its front, so each of base64's four alignments is tried. */
function scrubBase64(run: string, scrub: Scrub): string {
  const text = percentDecode(run).replace(/=+$/, '');
  for (let skip = 0; skip < 4; skip++) {
    const end = text.length - ((text.length - skip) % 4 === 1 ? 1 : 0);
    const decoded = base64ToByteString(text.slice(skip, end)) ?? '';
    // Basic credentials end in the password.
    const clean = scrub(decoded, /^[^:]*:[^:]*$/.test(decoded) ? 'password' : '');
    if (clean === decoded) continue;
    const encoded = text.slice(0, skip) + btoa(clean);
    if (run.includes('%')) return encodeURIComponent(encoded);
    return /[_-]/.test(text) ? encoded.replaceAll('+', '-').replaceAll('/', '_').replace(/=+$/, '') : encoded;
  }
  return run;
}

/** Makes the function that puts the decoy wherever a reply repeats the secret. */
export function echoScrubber(secret: string, decoy: string): Scrub {
  // Servers trim what they echo.
  const forms = new Set([secret, secret.trim(), inHex(utf8(secret), '')]);
  const replacers = [...forms].map((form) => replacer(form, decoy));
  const scrub: Scrub = (bytes, name) => replacers.reduce((sofar, replace) => replace(sofar, name), bytes);
  const shortestRun = Math.max(DISTINCT_LENGTH, Array.from(secret.trim()).length * (4 / 3));
  return (bytes, name) =>
    scrub(bytes, name).replace(BASE64_RUN, (run) =>
      run.length < shortestRun ? run : scrubBase64(run, scrub),
    );
}
