import { afterHandshake, HANDSHAKE, parseFrame, PING, type Push } from './hub-frames.ts';

export interface HubOptions {
  /** The `notifications` endpoint. */
  url: string;
  /** Asked again for each connection. */
  token: () => Promise<string>;
  /** Pushes that this device caused are left out. */
  deviceId: string;
  onPush: (push: Push) => void;
  /** After each handshake. Nothing is replayed, so whatever was pushed in between is lost. */
  onOpen: () => void;
  /** Every 15 s while the connection is up. */
  onPing?: () => void;
  signal: AbortSignal;
}

/** SignalR drops a client that is silent for 30 s, and the traffic keeps Chromium's worker alive. */
const PING_MS = 15_000;
/** Both servers send something for each ping, so this many without a word is a dead connection. */
const UNANSWERED_PINGS = 4;
const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 300_000;

/** Listens for the server's pushes, and reconnects with back-off, until `signal` aborts. */
export function connectHub({ url, token, deviceId, onPush, onOpen, onPing, signal }: HubOptions): void {
  let failures = 0;
  let retry: ReturnType<typeof setTimeout> | undefined;
  signal.addEventListener('abort', () => clearTimeout(retry));

  function reconnectLater(): void {
    if (signal.aborted) return;
    const wait = Math.min(FIRST_RETRY_MS * 2 ** failures++, LAST_RETRY_MS);
    retry = setTimeout(connect, wait * (0.5 + Math.random() / 2));
  }

  function listen(accessToken: string): void {
    if (signal.aborted) return;
    const socket = new WebSocket(
      `${url.replace(/^http/, 'ws')}/hub?access_token=${encodeURIComponent(accessToken)}`,
    );
    socket.binaryType = 'arraybuffer';
    const ended = new AbortController();
    const whileOpen = { signal: ended.signal };
    let accepted = false;
    let unanswered = 0;

    const pings = setInterval(() => {
      if (!accepted || ++unanswered > UNANSWERED_PINGS) return end();
      // Only a connection that lasted resets the back-off: a hub may accept and drop at once.
      failures = 0;
      socket.send(PING);
      onPing?.();
    }, PING_MS);

    function end(): void {
      ended.abort();
      clearInterval(pings);
      socket.close();
      reconnectLater();
    }

    function receive({ data }: MessageEvent<string | ArrayBuffer>): void {
      unanswered = 0;
      const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : new Uint8Array(data);
      const frame = accepted ? bytes : afterHandshake(bytes);
      if (!frame) return end();
      if (!accepted) {
        accepted = true;
        onOpen();
      }
      for (const message of parseFrame(frame)) {
        if (ended.signal.aborted) return;
        if (message.kind === 'close') end();
        else if (message.contextId !== deviceId) onPush(message);
      }
    }

    socket.addEventListener('open', () => socket.send(HANDSHAKE), whileOpen);
    socket.addEventListener('message', receive, whileOpen);
    socket.addEventListener('close', end, whileOpen);
    signal.addEventListener('abort', end, whileOpen);
  }

  function connect(): void {
    token().then(listen).catch(reconnectLater);
  }

  connect();
}
