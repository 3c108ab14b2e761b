import { type ByteString, percentDecode, utf8 } from './byte-string.ts';

/** A remote call with its arguments by position, such as `{"method": "login", "params": […]}`. */
export interface Call {
  /** Undefined when the body names none. */
  method: string | undefined;
  values: unknown[];
}

/** A field of a request body whose whole value is the decoy. */
export interface BodyField {
  name: string;
  /** Set for an element of a JSON array, whose `name` is its index. */
  call?: Call;
  /** The body with the secret in this field, and every other byte as it was. */
  write(secret: string): ByteString;
}

const METHOD_KEY = /^(method(_?name)?|action|command|cmd|function|fn|procedure|op(eration)?)$/i;
const JSON_STRING = /"(?:[^"\\]|\\.)*"/g;
// Strict, so that the server cannot find other parts in the body than Keyveil does.
const MULTIPART = /^multipart\/form-data; ?boundary=("?)([\w'()+./:=?-]+)\1$/i;
const TEXT_PART = /^\r\ncontent-disposition: form-data; name="([^"\r\n]*)"\r\n\r\n(.*)\r\n$/is;
const OTHER_CHARSET = /charset=(?!"?(utf-?8|iso-8859-1|windows-1252|us-ascii)\b)/i;

function formFields(body: ByteString, decoy: string): BodyField[] {
  const pairs = body.split('&');
  return pairs.flatMap((pair, index) => {
    const [, name = '', value = ''] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
    if (percentDecode(value) !== decoy) return [];
    const encode = (secret: string) => new URLSearchParams({ '': secret }).toString();
    return {
      name: percentDecode(name),
      write: (secret) => pairs.with(index, name + encode(secret)).join('&'),
    };
  });
}

function multipartFields(body: ByteString, decoy: string, boundary: string): BodyField[] {
  const parts = body.split(`--${boundary}`);
  return parts.flatMap((part, index) => {
    const [, name = '', value] = TEXT_PART.exec(part) ?? [];
    if (value !== decoy) return [];
    const head = part.slice(0, -`${decoy}\r\n`.length);
    return { name, write: (secret) => parts.with(index, `${head}${utf8(secret)}\r\n`).join(`--${boundary}`) };
  });
}

/** The keys that hold the decoy. In `{"type": "password", "value": …}`, "value" goes by the name beside or above it. */
function keysHolding(node: unknown, decoy: string, parentKey = ''): string[] {
  if (typeof node !== 'object' || node === null) return [];
  const { name, type, id } = node as Record<string, unknown>;
  const label = [name, type, id].find((text) => typeof text === 'string') ?? parentKey;
  return Object.entries(node).flatMap(([key, value]) => {
    if (value !== decoy) return keysHolding(value, decoy, key);
    return key === 'value' ? label : key;
  });
}

/** Only the body itself, or an array directly in it, is a list of arguments. A batch of one call is that call. */
function callHolding(body: unknown, decoy: string): Call | undefined {
  if (Array.isArray(body) && body.includes(decoy)) return { method: undefined, values: body };
  const entries = Object.entries((Array.isArray(body) && body.length === 1 ? body[0] : body) ?? {});
  const values = entries.find(([, value]) => Array.isArray(value) && value.includes(decoy))?.[1];
  const methods = entries.filter(([key]) => METHOD_KEY.test(key));
  // Of two, `method` is the call and `action` its class.
  const method = (methods.find(([key]) => key === 'method') ?? methods[0])?.[1];
  return Array.isArray(values)
    ? { method: method === undefined ? method : JSON.stringify(method), values }
    : undefined;
}

/** Null when the body is not JSON. */
function jsonFields(body: ByteString, decoy: string): BodyField[] | null {
  try {
    const write = (secret: string) =>
      body.replace(JSON_STRING, (text) => (JSON.parse(text) === decoy ? utf8(JSON.stringify(secret)) : text));
    const json: unknown = JSON.parse(body);
    return keysHolding(json, decoy).map((name) => ({ name, write, call: callHolding(json, decoy) }));
  } catch {
    return null;
  }
}

/** The fields of a urlencoded, JSON or multipart body that hold exactly the decoy. */
export function fieldsHolding(body: ByteString, contentType: string, decoy: string): BodyField[] {
  // A server would turn the password into text that no search for an echo could know.
  if (OTHER_CHARSET.test(contentType)) return [];
  if (/^multipart\//i.test(contentType)) {
    const boundary = MULTIPART.exec(contentType)?.[2];
    return boundary ? multipartFields(body, decoy, boundary) : [];
  }
  // Scripts often send JSON under a form's type or none. A body that reads both ways is trusted as neither.
  const json = jsonFields(body, decoy);
  const isForm = /^application\/x-www-form-urlencoded/i.test(contentType);
  if (json) return isForm && body.slice(0, body.indexOf(decoy)).includes('=') ? [] : json;
  return isForm || /^(text\/plain|$)/i.test(contentType) ? formFields(body, decoy) : [];
}
