import { encode } from '@msgpack/msgpack';
import * as fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { afterHandshake, HANDSHAKE, parseFrame, PING } from '../../../src/core/server/hub-frames.ts';
import { connectHub } from '../../../src/core/server/hub.ts';
import recorded from '../../fixtures/recordings/hub-frames.json' with { type: 'json' };
import { fuzzing, mutationsOf } from '../crypto/mutations.ts';

const [handshake, updated, removed] = Object.values(recorded).map((hex) =>
  Uint8Array.from(Buffer.from(hex, 'hex')),
);

function frameOf(message) {
  const bytes = encode(message);
  return Uint8Array.of(bytes.length, ...bytes);
}

test('recorded frames parse, also several in one', () => {
  expect(parseFrame(Uint8Array.of(...updated, ...PING, ...removed, ...frameOf([7, null])))).toEqual([
    {
      kind: 'push',
      type: 0,
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      contextId: expect.stringMatching(/^222ef11a-/),
    },
    { kind: 'push', type: 6, id: null, contextId: null },
    { kind: 'close' },
  ]);
});

test('the hub-frame parser survives fuzzing', async () => {
  const shaped = fc
    .jsonValue({ maxDepth: 1 })
    .map((value) => frameOf([1, {}, null, 'ReceiveMessage', [value]]));
  const huge = fc.constantFrom(Uint8Array.of(5, 0xdd, 255, 255, 255, 255), new Uint8Array(40).fill(255));
  const frames = fc.oneof(mutationsOf(updated), mutationsOf(removed), mutationsOf(handshake), shaped, huge);
  const property = fc.property(frames, (frame) => {
    const messages = [...parseFrame(frame), ...parseFrame(afterHandshake(frame) ?? frame)];
    return messages.every(({ kind, type }) => kind === 'close' || typeof type === 'number');
  });
  await fc.assert(property, { ...fuzzing, numRuns: 10_000 });
});

describe('the connection', () => {
  let sockets, pushes, opens, stop;

  class Socket extends EventTarget {
    sent = [];
    closed = false;
    constructor(url) {
      super();
      sockets.push(Object.assign(this, { url }));
    }
    send = (data) => this.sent.push(data);
    close = () => (this.closed = true);
    receive = (data) => this.dispatchEvent(new MessageEvent('message', { data: data.buffer ?? data }));
  }

  beforeEach(async () => {
    vi.useFakeTimers();
    vi.stubGlobal('WebSocket', Socket);
    [sockets, pushes, opens, stop] = [[], [], 0, new AbortController()];
    connectHub({
      url: 'https://vault.example/notifications',
      token: async () => `token-${sockets.length}`,
      deviceId: 'this device',
      onPush: ({ type }) => pushes.push(type),
      onOpen: () => opens++,
      signal: stop.signal,
    });
    await vi.advanceTimersByTimeAsync(0);
    sockets[0].dispatchEvent(new Event('open'));
  });
  afterEach(() => {
    stop.abort();
    vi.useRealTimers();
  });

  test.each([handshake, '{}\x1e'])('passes on the pushes of other devices (%#)', async (acceptance) => {
    const [socket] = sockets;
    socket.receive(acceptance);
    socket.receive(frameOf([1, {}, null, 'ReceiveMessage', [{ ContextId: 'this device', Type: 1 }]]));
    socket.receive(removed);
    await vi.advanceTimersByTimeAsync(15_000);
    expect(socket.url).toBe('wss://vault.example/notifications/hub?access_token=token-0');
    expect([opens, pushes, socket.sent]).toEqual([1, [6], [HANDSHAKE, PING]]);
  });

  test('a silent hub is given up, and reached again with a fresh token', async () => {
    sockets[0].receive(handshake);
    await vi.advanceTimersByTimeAsync(77_000);
    expect([sockets[0].closed, sockets[1].url.at(-1)]).toEqual([true, '1']);
  });

  test('a hub that keeps failing is tried less and less, and never after the end', async () => {
    sockets[0].receive('{"error":"no"}\x1e');
    await vi.advanceTimersByTimeAsync(600_000);
    const tries = sockets.length;
    stop.abort();
    await vi.advanceTimersByTimeAsync(600_000);
    expect([opens, tries > 5 && tries < 14, sockets.length]).toEqual([0, true, tries]);
    expect(sockets.every(({ closed }) => closed)).toBe(true);
  });
});
