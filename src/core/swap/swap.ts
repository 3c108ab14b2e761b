import { namesLogin, namesPassword } from '../keywords/password-name.ts';
import { type Call, fieldsHolding } from './body-fields.ts';
import { base64ToByteString, type ByteString, percentDecode, utf8 } from './byte-string.ts';

export interface OutgoingRequest {
  url: string;
  /** Names in lower case. */
  headers: Record<string, string>;
  body: ByteString;
}

/** Where a request holds a decoy, or why the password may not take its place. */
type DecoyLocation =
  | { refusal: 'fill_sealedInUrl' | 'fill_sealedRepeated' | 'fill_sealedMisplaced' }
  | { refusal: 'fill_sealedWrongField'; name: string }
  | { refusal?: undefined; name: string; swap(secret: string): OutgoingRequest };

/** A shorter decoy, such as a PIN's, can turn up by chance inside a token. */
const UNIQUE_LENGTH = 12;

function count(decoy: string, text: string): number {
  const edge = decoy.length < UNIQUE_LENGTH ? '[a-zA-Z0-9]' : '[]';
  return percentDecode(text).split(new RegExp(`(?<!${edge})${RegExp.escape(decoy)}(?!${edge})`)).length - 1;
}

function basicCredentials({ authorization = '' }: OutgoingRequest['headers']): ByteString {
  return base64ToByteString(/^basic +(\S+)$/i.exec(authorization)?.[1] ?? '') ?? '';
}

/**
 * The input's own name counts for nothing: the member can rename it, and have the site store the
 * password as their profile text. `itemNames` come from hidden and linked fields, which they cannot edit.
 */
function isPasswordField(name: string, itemNames: string[]): boolean {
  if (itemNames.some((known) => known.toLowerCase() === name.toLowerCase())) return true;
  return namesPassword(/\[([^\]]+)\]$/.exec(name)?.[1] ?? name);
}

/**
 * An argument has no name, so the call must be a login, and the decoy where only a password can be: the last
 * text, and either the only one or right after the username. Pasted into another box, it is somewhere else.
 */
function isPasswordArgument({ method, values }: Call, url: string, decoy: string, username: string): boolean {
  const texts = values.filter((value) => typeof value === 'string');
  const inPlace =
    texts.at(-1) === decoy && (texts.length === 1 || (username && texts.at(-2) === utf8(username)));
  return Boolean(inPlace) && namesLogin(method ?? URL.parse(url)?.pathname ?? '');
}

/** Whether the decoy is anywhere in the body, or in Basic credentials. */
export function holdsDecoy({ headers, body }: Omit<OutgoingRequest, 'url'>, decoy: string): boolean {
  return count(decoy, `${body}\n${basicCredentials(headers)}`) > 0;
}

/** Null when the request does not hold the decoy at all. */
export function findDecoy(
  request: OutgoingRequest,
  decoy: string,
  itemNames: string[],
  username = '',
): DecoyLocation | null {
  const { url, headers, body } = request;
  if (count(decoy, url) > 0) return { refusal: 'fill_sealedInUrl' };
  const basic = basicCredentials(headers);
  const times = count(decoy, [body, basic, ...Object.values(headers)].join('\n'));
  if (times === 0) return null;
  if (times > 1) return { refusal: 'fill_sealedRepeated' };

  const user = basic.slice(0, basic.indexOf(':') + 1);
  if (user && basic === user + decoy) {
    const authorization = (secret: string) => `Basic ${btoa(user + utf8(secret))}`;
    return {
      name: 'authorization',
      swap: (secret) => ({ url, body, headers: { ...headers, authorization: authorization(secret) } }),
    };
  }
  const [field, second] = fieldsHolding(body, headers['content-type'] ?? '', decoy);
  if (second) return { refusal: 'fill_sealedRepeated' };
  if (!field) return { refusal: 'fill_sealedMisplaced' };
  const { name, call } = field;
  if (isPasswordField(name, itemNames) || (call && isPasswordArgument(call, url, decoy, username)))
    return { name, swap: (secret) => ({ url, headers, body: field.write(secret) }) };
  return call
    ? { refusal: 'fill_sealedMisplaced' }
    : { refusal: 'fill_sealedWrongField', name: name.slice(0, 100) };
}

/** Whether a request without the decoy looks like the login all the same: `surely` if it has a password field. */
export function resemblesLogin(
  { body, headers }: OutgoingRequest,
  username: string,
): 'surely' | 'perhaps' | null {
  const text = percentDecode(body);
  if (/(passw(or)?d|pwd)\w*\]?("\s*:\s*"|=|"\r\n\r\n)[^&"\r]/i.test(text)) return 'surely';
  return username && (text + basicCredentials(headers)).includes(utf8(username)) ? 'perhaps' : null;
}
