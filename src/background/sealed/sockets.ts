import { utf8 } from '../../core/swap/byte-string.ts';
import { holdsDecoy } from '../../core/swap/swap.ts';
import type { SealedFill } from './login-request.ts';

// The debugger can watch a WebSocket but not change what it sends, so all that is left is to say so.

/** A page may check its form over a socket, and then send the login as a request after all. */
const REQUEST_WAIT_MS = 1000;
const TEXT = 1;

/** `Network.webSocketFrameSent`. */
export interface SentFrame {
  response: { opcode: number; payloadData: string };
}

/** Some pages send each change of a field over the socket, and only the click when the member signs in. */
export function noticeSocketLogin(fill: SealedFill): void {
  if (!fill.overSocket) return;
  setTimeout(async () => {
    if (!fill.used && (await fill.wasSubmitted()) && !fill.used)
      fill.onRefused('fill_sealedSocket', fill.pageUrl);
  }, REQUEST_WAIT_MS);
}

export function onFrameSent(fill: SealedFill, { response: { opcode, payloadData } }: SentFrame): void {
  if (fill.basic?.byChallenge || fill.used) return;
  const body = opcode === TEXT ? utf8(payloadData) : atob(payloadData);
  if (!fill.secrets.some(({ decoy }) => holdsDecoy({ headers: {}, body }, decoy))) return;
  fill.overSocket = true;
  noticeSocketLogin(fill);
}

/** A socket's handshake is not paused, so it goes without the password that the page's other requests get. */
export function onSocketFailed(fill: SealedFill): void {
  if (fill.basic?.byChallenge) fill.onRefused('fill_sealedNotRelayed', fill.pageUrl);
}
