import { type Phrase, phraseOf, Problem } from '../../core/problem.ts';
import {
  attach,
  block,
  type Command,
  commandFor,
  cutOff,
  type Debuggee,
  detach,
  intercept,
  isAnswered,
  letPass,
  type PausedRequest,
  replyOf,
} from './devtools.ts';
import { type Next, onReply, onRequest, type SealedFill, type SealedFillRules } from './login-request.ts';

const ATTACHED_MS = 60_000;
/** No login leaves in the last seconds: its reply must be back while the debugger is still there. */
const REPLY_MS = 3000;
const ALARM = 'sealed:';

export interface InterceptionRules extends SealedFillRules {
  /** The frame that holds the decoys, then those around it. */
  frameIds: number[];
  onSubmitted(): void;
  /** `problem` is null when the login has left, or the member has moved on. */
  onEnded(problem: Phrase | null): void;
  /** Lets the self-check stand in for the server. */
  wire?(paused: PausedRequest, command: Command): Command;
}

interface Interception {
  fill: SealedFill & InterceptionRules;
  life: AbortController;
  timers: ReturnType<typeof setTimeout>[];
  /** The set-up of frames in other processes. */
  frames: Promise<unknown>[];
}

// In the worker's memory only. If it dies, the decoy is all that any request can carry.
const interceptions = new Map<number, Interception>();

export async function endInterception(tabId: number, problem: Phrase | null = null): Promise<void> {
  const interception = interceptions.get(tabId);
  if (!interception) return;
  interceptions.delete(tabId);
  interception.timers.forEach(clearTimeout);
  interception.life.abort();
  interception.fill.used = true;
  if (interception.fill.login) await cutOff(tabId);
  await Promise.all([detach(tabId), chrome.alarms.clear(ALARM + tabId)]);
  interception.fill.onEnded(problem);
}

export async function endInterceptions(): Promise<void> {
  await Promise.all([...interceptions.keys()].map((tabId) => endInterception(tabId)));
}

/** Attaches to the tab until the login has left and been answered. Rejects when the browser does not allow it. */
export async function beginInterception(tabId: number, rules: InterceptionRules): Promise<void> {
  await endInterception(tabId);
  const life = new AbortController();
  const fill = { ...rules, tabId, signal: life.signal, used: false, login: null };
  const expire = () => void endInterception(tabId, { key: 'fill_sealedExpired' });
  const timers = [
    setTimeout(() => fill.used || expire(), ATTACHED_MS - REPLY_MS),
    setTimeout(expire, ATTACHED_MS),
  ];
  const interception: Interception = { fill, life, timers, frames: [] };
  interceptions.set(tabId, interception);
  try {
    await chrome.alarms.create(ALARM + tabId, { when: Date.now() + ATTACHED_MS });
    await attach(tabId);
    // It grows meanwhile, as frames within frames are found.
    for (const frame of interception.frames) await frame;
  } catch (error) {
    await endInterception(tabId);
    throw error;
  }
}

export function noteSubmission(tabId: number | undefined, frameId: number | undefined): void {
  const fill = interceptions.get(tabId ?? -1)?.fill;
  if (fill && fill.frameIds[0] === frameId) fill.onSubmitted();
}

async function handle(fill: SealedFill, paused: PausedRequest, command: Command): Promise<Next> {
  if (!isAnswered(paused)) return onRequest(fill, paused, command);
  // The reply to an earlier sealed fill's request, which this one cannot search for an echo.
  if (!fill.login) return block(paused, command).then(() => 'stay');
  if (paused.responseErrorReason) return letPass(paused, command).then(() => 'end');
  return onReply(fill, fill.login, paused, replyOf(paused, command), command);
}

async function onPaused(
  tabId: number,
  { fill }: Interception,
  paused: PausedRequest,
  send: Command,
): Promise<void> {
  const command = fill.wire?.(paused, send) ?? send;
  let problem: Phrase | null = null;
  try {
    if ((await handle(fill, paused, command)) === 'stay') return;
  } catch (error) {
    await block(paused, command).catch(() => {});
    // Any other request fails here only because the page has dropped it.
    if (!fill.used || (fill.login && fill.login.requestId !== paused.requestId)) return;
    problem = error instanceof Problem ? phraseOf(error) : { key: 'fill_sealedNoReply' };
  }
  fill.login = null;
  if (interceptions.get(tabId)?.fill === fill) await endInterception(tabId, problem);
}

/** The browser can keep a session whose worker has died. A reply that it holds may have the password in it. */
async function onOrphan(tabId: number, paused: PausedRequest, command: Command): Promise<void> {
  const suspect = isAnswered(paused) || paused.redirectedRequestId !== undefined;
  await (suspect ? block(paused, command) : letPass(paused, command)).catch(() => {});
  if (suspect) await detach(tabId);
}

export function onRequestPaused(target: Debuggee, tabId: number, paused: PausedRequest): Promise<void> {
  const [interception, command] = [interceptions.get(tabId), commandFor(target)];
  return interception ? onPaused(tabId, interception, paused, command) : onOrphan(tabId, paused, command);
}

function onEvent(target: Debuggee, method: string, params: object = {}): void {
  const { tabId } = target;
  if (tabId === undefined) return;
  const interception = interceptions.get(tabId);
  if (method === 'Fetch.requestPaused') {
    void onRequestPaused(target, tabId, params as PausedRequest);
  } else if (method === 'Target.attachedToTarget') {
    const { sessionId } = params as { sessionId: string };
    interception?.frames.push(intercept({ tabId, sessionId }).catch(() => {}));
  } else if (method === 'Network.loadingFailed' && interception?.fill.login) {
    if (interception.fill.login.networkId !== (params as { requestId: string }).requestId) return;
    interception.fill.login = null;
    void endInterception(tabId);
  }
}

export function listenToDebugger(): void {
  chrome.debugger.onEvent.addListener(onEvent);
  chrome.debugger.onDetach.addListener(({ tabId = -1 }, reason) => {
    void endInterception(tabId, reason === 'target_closed' ? null : { key: 'fill_sealedDetached' });
  });
  chrome.alarms.onAlarm.addListener(({ name }) => {
    const tabId = Number(name.slice(ALARM.length));
    if (name.startsWith(ALARM) && !interceptions.has(tabId)) void detach(tabId);
  });
  // The decoy has gone with its document.
  chrome.webNavigation.onCommitted.addListener(({ tabId, frameId }) => {
    const fill = interceptions.get(tabId)?.fill;
    if (fill && !fill.used && fill.frameIds.includes(frameId)) void endInterception(tabId);
  });
}
