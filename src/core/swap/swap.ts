import { namesPassword } from '../keywords/password-name.ts';
import { fieldsHolding } from './body-fields.ts';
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

/** Null when the request does not hold the decoy at all. */
export function findDecoy(
  request: OutgoingRequest,
  decoy: string,
  itemNames: string[],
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
  if (!isPasswordField(field.name, itemNames))
    return { refusal: 'fill_sealedWrongField', name: field.name.slice(0, 100) };
  return { name: field.name, swap: (secret) => ({ url, headers, body: field.write(secret) }) };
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
