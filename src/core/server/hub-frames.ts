import { decode } from '@msgpack/msgpack';
import { objectOf, textOrNull } from '../item/json.ts';

/** A push is only a hint of what to ask for. Of its payload, only the id of what changed is read. */
export interface Push {
  type: number;
  id: string | null;
  /** The device that made the change. */
  contextId: string | null;
}

/** What a SignalR message means to Keyveil. */
export type HubMessage = ({ kind: 'push' } & Push) | { kind: 'close' };

const INVOCATION = 1;
const CLOSE = 7;
const RECORD_SEPARATOR = 0x1e;
const OPENING_BRACE = 0x7b;

export const HANDSHAKE = '{"protocol":"messagepack","version":1}\x1e';
export const PING = Uint8Array.of(2, 0x91, 6);

function interpret(bytes: Uint8Array): HubMessage | null {
  let message: unknown;
  try {
    // No list is longer than its bytes. Without the limit, five bytes could ask for a huge one.
    message = decode(bytes, { maxArrayLength: bytes.length, maxMapLength: bytes.length });
  } catch {
    return null;
  }
  if (!Array.isArray(message)) return null;
  if (message[0] === CLOSE) return { kind: 'close' };
  if (message[0] !== INVOCATION || message[3] !== 'ReceiveMessage' || !Array.isArray(message[4])) return null;
  const push = objectOf(message[4][0]);
  const type = push.Type ?? push.type;
  const payload = objectOf(push.Payload ?? push.payload);
  if (typeof type !== 'number') return null;
  return {
    kind: 'push',
    type,
    id: textOrNull(payload.Id ?? payload.id),
    contextId: textOrNull(push.ContextId ?? push.contextId),
  };
}

/** The messages in a binary frame, each after its varint length. Skips what it cannot read; never throws. */
export function parseFrame(frame: Uint8Array): HubMessage[] {
  const messages: HubMessage[] = [];
  for (let at = 0; at < frame.length;) {
    let length = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      const byte = frame[at++];
      if (byte === undefined || scale > 128 ** 4) return messages;
      length += (byte & 0x7f) * scale;
      more = byte >= 0x80;
    }
    if (at + length > frame.length) break;
    const message = interpret(frame.subarray(at, (at += length)));
    if (message) messages.push(message);
  }
  return messages;
}

/** What follows the hub's acceptance of the handshake in its first frame, or null when it did not accept. */
export function afterHandshake(frame: Uint8Array): Uint8Array | null {
  const end = frame.indexOf(RECORD_SEPARATOR);
  if (frame[0] !== OPENING_BRACE || end < 0) return null;
  return new TextDecoder().decode(frame.subarray(0, end)).includes('"error"')
    ? null
    : frame.subarray(end + 1);
}
