import { type ByteString, utf8 } from './byte-string.ts';

const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

const hex = (code: number, width: number) => code.toString(16).padStart(width, '0');

/** Each UTF-16 unit, or byte, as a prefix and its number in hexadecimal. */
export function inHex(text: string, prefix: string, width = 2): string {
  return text.replace(/[^]/g, (unit) => prefix + hex(unit.charCodeAt(0), width));
}

const inJson = (text: string) => text.replace(/["\\]/g, '\\$&');
const inHtml = (text: string) => text.replace(/[&<>"]/g, (character) => `&${ENTITIES[character]};`);

/** What an escape turns into when it is escaped in its turn: HTML in JSON, JSON in an attribute, a URL in a URL. */
const WRAPPINGS: ((text: ByteString) => ByteString)[] = [
  (text) => text,
  inHtml,
  inJson,
  (text) => inJson(text).replace(/[&<>]/g, (character) => inHex(character, '\\u', 4)),
  (text) => text.replace(/[^a-z\d]/gi, (byte) => inHex(byte, '%')),
];

function escapes(character: string): ByteString[] {
  const point = character.codePointAt(0) ?? 0;
  const bytes = utf8(character);
  // As UTF-8, as UTF-8 that the server took for Latin-1, and as Latin-1.
  const encodings = [bytes, utf8(bytes), ...(point < 0x100 ? [character] : [])];
  return [
    ...encodings.flatMap((encoded) => [encoded, inHex(encoded, '%'), inHex(encoded, '\\x')]),
    ...[character, bytes].flatMap((text) => [inHex(text, '\\u', 4), inHex(text, '%u', 4)]),
    ...[1, 3, 4].flatMap((width) => [`&#${String(point).padStart(width, '0')};`, `&#x${hex(point, width)};`]),
    utf8(JSON.stringify(character).slice(1, -1)),
    ...(/[/']/.test(character) ? [`\\${character}`] : []),
    ...(ENTITIES[character] ? [`&${ENTITIES[character]};`] : []),
    ...(character === ' ' ? ['+'] : []),
  ];
}

/** Every way in which a server is known to write one character, in lower case. */
export function spellingsOf(character: string): ByteString[] {
  const cases = [character, character.toUpperCase(), character.toLowerCase()];
  const plain = [...new Set(cases)].flatMap(escapes);
  return [...new Set(WRAPPINGS.flatMap((wrap) => plain.map((text) => wrap(text).toLowerCase())))];
}
