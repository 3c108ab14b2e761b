import { type Phrase, phraseOf, Problem } from '../../core/problem.ts';
import { notify } from '../fill/notices.ts';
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
import {
  echoIn,
  followEcho,
  forgetEcho,
  listenForDecoys,
  noteEcho,
  stopListening,
  stopSaving,
} from './leftover-decoys.ts';
import { type Next, onReply, onRequest, type SealedFill, type SealedFillRules } from './login-request.ts';
import { noticeSocketLogin, onFrameSent, onSocketFailed, type SentFrame } from './sockets.ts';

const ATTACHED_MS = 60_000;
/** No login leaves in the last seconds: its reply must be back while the debugger is still there. */
const REPLY_MS = 3000;
const ALARM = 'sealed:';

export interface InterceptionRules extends SealedFillRules {
  /** The frame that holds the decoys, then those around it. */
  frameIds: number[];
  /** The address of the tab's own page. An HTTP Basic login ends when the tab leaves its origin. */
  topUrl: string;
  onSubmitted(): void;
  /** `problem` is null when the login has left, or the member has moved on. `echoed`: a reply put decoys in the page. */
  onEnded(problem: Phrase | null, echoed: boolean): void;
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
  const { fill } = interception;
  if (!fill.used || fill.echoedAt) stopListening(tabId);
  fill.used = true;
  const decoys = fill.secrets.map(({ decoy }) => decoy);
  // With an echo the debugger stays, to keep the decoy from being saved.
  const noting = fill.echoedAt && noteEcho(tabId, { decoys, url: fill.echoedAt });
  if (fill.login) await cutOff(tabId);
  await Promise.all([noting || detach(tabId), chrome.alarms.clear(ALARM + tabId)]);
  fill.onEnded(problem, Boolean(fill.echoedAt));
}

export async function endInterceptions(): Promise<void> {
  await Promise.all([...interceptions.keys()].map((tabId) => endInterception(tabId)));
}

/** A login in the Authorization header has had its minute to show that the site wants it with each request. */
function expire({ tabId, basic, login }: SealedFill): void {
  if (!basic?.inUse) void endInterception(tabId, basic && !login ? null : { key: 'fill_sealedExpired' });
}

/** Attaches to the tab for as long as the login needs it. Rejects when the browser does not allow it. */
export async function beginInterception(tabId: number, rules: InterceptionRules): Promise<void> {
  await endInterception(tabId);
  const life = new AbortController();
  const fill = { ...rules, tabId, signal: life.signal, used: Boolean(rules.basic), login: null };
  const timers = [
    setTimeout(() => fill.used || expire(fill), ATTACHED_MS - REPLY_MS),
    setTimeout(() => expire(fill), ATTACHED_MS),
  ];
  const interception: Interception = { fill, life, timers, frames: [] };
  interceptions.set(tabId, interception);
  const decoys = fill.secrets.map(({ decoy }) => decoy);
  listenForDecoys(
    tabId,
    decoys,
    (url) => life.signal.aborted && fill.allows(url) && fill.onRefused('fill_sealedAgain', url),
  );
  try {
    await chrome.alarms.create(ALARM + tabId, { when: Date.now() + ATTACHED_MS, periodInMinutes: 1 });
    await forgetEcho(tabId);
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
  if (!fill || fill.frameIds[0] !== frameId) return;
  fill.onSubmitted();
  noticeSocketLogin(fill);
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
    const isLogin = fill.login ? fill.login.requestId === paused.requestId : fill.used && !fill.basic;
    if (!isLogin && !(error instanceof Problem)) return;
    // The reply to a login that is still on its way must be cut off.
    if (!isLogin && fill.login) return endInterception(tabId, phraseOf(error));
    problem = error instanceof Problem ? phraseOf(error) : { key: 'fill_sealedNoReply' };
  }
  fill.login = null;
  if (interceptions.get(tabId)?.fill === fill) await endInterception(tabId, problem);
}

/** The browser can keep a session whose worker has died. A reply that it holds may have the password in it. */
async function onOrphan(tabId: number, paused: PausedRequest, command: Command): Promise<void> {
  const echo = await echoIn(tabId);
  if (echo && (await stopSaving(tabId, echo.decoys, paused, command).catch(() => true))) return;
  const suspect = isAnswered(paused) || (paused.redirectedRequestId !== undefined && !echo);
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
    const frame = intercept({ tabId, sessionId }).catch(() => {});
    interception?.frames.push(frame);
  } else if (method === 'Network.webSocketFrameSent' && interception) {
    onFrameSent(interception.fill, params as SentFrame);
  } else if (method === 'Network.webSocketFrameError' && interception) {
    onSocketFailed(interception.fill);
  } else if (method === 'Network.loadingFailed' && interception?.fill.login) {
    if (interception.fill.login.networkId !== (params as { requestId: string }).requestId) return;
    interception.fill.login = null;
    void endInterception(tabId);
  }
}

async function onCommitted(
  details: chrome.webNavigation.WebNavigationTransitionCallbackDetails,
): Promise<void> {
  const { tabId, frameId, url, transitionQualifiers } = details;
  const fill = interceptions.get(tabId)?.fill;
  // The decoy has gone with its document.
  const decoyGone = fill && !fill.used && fill.frameIds.includes(frameId);
  const leftSite =
    fill?.basic && !fill.login && frameId === 0 && URL.parse(url)?.origin !== URL.parse(fill.topUrl)?.origin;
  if (decoyGone || leftSite) await endInterception(tabId);
  if (frameId === 0 && !interceptions.has(tabId))
    await followEcho(tabId, url, transitionQualifiers.includes('forward_back'));
}

async function onDetached(tabId: number, tabClosed: boolean): Promise<void> {
  await endInterception(tabId, tabClosed ? null : { key: 'fill_sealedDetached' });
  if (!tabClosed && (await echoIn(tabId))) await notify(tabId, { key: 'fill_sealedDecoyLeft' });
}

export function listenToDebugger(): void {
  chrome.debugger.onEvent.addListener(onEvent);
  chrome.debugger.onDetach.addListener(({ tabId = -1 }, reason) => {
    void onDetached(tabId, reason === 'target_closed');
  });
  chrome.alarms.onAlarm.addListener(({ name }) => {
    const tabId = Number(name.slice(ALARM.length));
    if (name.startsWith(ALARM) && !interceptions.has(tabId))
      void Promise.all([detach(tabId), chrome.alarms.clear(name)]);
  });
  chrome.webNavigation.onCommitted.addListener((details) => void onCommitted(details).catch(() => {}));
  chrome.tabs.onRemoved.addListener((tabId) => {
    stopListening(tabId);
    void forgetEcho(tabId);
  });
}
