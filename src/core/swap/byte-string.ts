/** Bytes as a string with one character for each, as `atob` gives them, so that a body is changed only where meant. */
export type ByteString = string;

export function utf8(text: string): ByteString {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}

/** Never throws, and reads `+` as itself. */
export function percentDecode(text: string): ByteString {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** Null when it is not base64. Takes the URL-safe alphabet too. */
export function base64ToByteString(text: string): ByteString | null {
  try {
    return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  } catch {
    return null;
  }
}
