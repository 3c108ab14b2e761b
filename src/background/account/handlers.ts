import browser from 'webextension-polyfill';
import { SSO_RETURN_PATH } from '../../core/server/sso.ts';
import { DUO_RETURN_PATH, SECURITY_KEY_PATH } from '../../core/server/two-step-page.ts';
import { announce } from '../../platform/announcements.ts';
import { allowedAddresses, onPolicyChanged, readPolicy } from '../../platform/managed-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { serve } from '../broker/broker.ts';
import { getVault } from '../sync/vault.ts';
import { IDLE_ALARM } from './idle.ts';
import { accountMessages, type SignInDraft } from './messages.ts';
import { dropPendingSignIn, PENDING_SIGN_IN_ALARM, SIGN_IN_DRAFT } from './pending-sign-in.ts';
import { forbidsPin, hasPin, removePin, setPin } from './pin.ts';
import { beginPrfSetUp, finishPrfSetUp, prfCredential, removePrfUnlock } from './prf-unlock.ts';
import { dropExpiredRemembered } from './remembered.ts';
import {
  endSession,
  enforceSignOutPolicy,
  getSession,
  lock,
  noteActivity,
  noteSettings,
  requireSession,
  type Session,
  signOut,
  withAccountLock,
} from './session.ts';
import { finishSettingAside, listSetAside } from './set-aside.ts';
import { chooseSettings, getSettings } from './settings.ts';
import { sendCode, signInWithApiKey, signInWithPassword, submitCode } from './sign-in.ts';
import { finishSso, startSso, unlockAfterSso } from './sso.ts';
import { accountState } from './state.ts';
import { readTokens } from './tokens.ts';
import { finishDuo, finishSecurityKey, listenForSecurityKey, openTwoStepPage } from './two-step-page.ts';
import { unlock, unlockWithPin, unlockWithPrf } from './unlock.ts';

function step<Input>(take: (input: Input) => Promise<void>) {
  return (input: Input) => withAccountLock(() => take(input)).then(accountState);
}

async function onSystemLock(): Promise<void> {
  if ((await getSession()) && (await getSettings()).lockOnSystemLock) await lock();
}

async function obeyPolicy(session: Session): Promise<void> {
  if ((await readPolicy()).disableApiKeySignIn && (await readTokens(session))?.apiKey)
    session.end({ key: 'account_apiKeyDisabled' });
  else await allowedAddresses([session.endpoints.vault]);
}

async function applyPolicy(): Promise<void> {
  const session = await getSession();
  if (session) await obeyPolicy(session).catch(lock);
  await noteSettings();
  announce('account');
}

/** A listener for a tab that reaches a page of a sign-in. */
function onArrival(take: (tabId: number, url: string) => Promise<void>) {
  return ({ tabId, frameId, url }: { tabId: number; frameId: number; url: string }) => {
    if (frameId === 0) void withAccountLock(() => take(tabId, url));
  };
}

async function quickUnlock() {
  await requireSession();
  const [pin, prf, vault] = await Promise.all([hasPin(), prfCredential(), getVault()]);
  return { pin, pinForbidden: vault !== null && forbidsPin(vault.overview.subject), prf: prf !== undefined };
}

async function signInDraft(): Promise<SignInDraft | null> {
  return (await sessionStore.get<SignInDraft>(SIGN_IN_DRAFT)) ?? (await listSetAside())[0] ?? null;
}

async function tidyStorage(): Promise<void> {
  await finishSettingAside();
  await dropExpiredRemembered();
}

export function startAccount(): void {
  serve(accountMessages, {
    'account.state': accountState,
    'account.signInDraft': signInDraft,
    'account.keepSignInDraft': (draft) => sessionStore.set(SIGN_IN_DRAFT, draft),
    'account.signIn': step(signInWithPassword),
    'account.signInWithApiKey': step(signInWithApiKey),
    'account.startSso': step(startSso),
    'account.unlockAfterSso': step(({ password }) => unlockAfterSso(password)),
    'account.submitCode': step(submitCode),
    'account.openTwoStepPage': step(openTwoStepPage),
    'account.securityKeyRead': (answer, { sender }) =>
      withAccountLock(() => finishSecurityKey(sender, answer)),
    'account.sendCode': step(sendCode),
    'account.cancelSignIn': step(dropPendingSignIn),
    'account.unlock': step(({ password }) => unlock(password)),
    'account.unlockWithPin': step(({ pin }) => unlockWithPin(pin)),
    'account.unlockWithPrf': step(({ secret }) => unlockWithPrf(secret)),
    'account.quickUnlock': quickUnlock,
    'account.setPin': ({ pin }) => withAccountLock(() => setPin(pin)),
    'account.removePin': () => requireSession().then(removePin),
    'account.beginPrfSetUp': ({ password }) => withAccountLock(() => beginPrfSetUp(password)),
    'account.finishPrfSetUp': ({ credential, secret }) =>
      withAccountLock(() => finishPrfSetUp(credential, secret)),
    'account.removePrfUnlock': () => requireSession().then(removePrfUnlock),
    'account.lock': lock,
    'account.signOut': ({ keepWork }) => (keepWork ? withAccountLock(() => endSession()) : signOut()),
    'account.active': noteActivity,
    'settings.get': getSettings,
    'settings.set': async (change) => {
      await requireSession();
      await chooseSettings(change);
      await noteSettings();
    },
  });

  browser.alarms.onAlarm.addListener(({ name }) => {
    // Locks if the time is up, and otherwise sets the alarm again.
    if (name === IDLE_ALARM) void noteSettings();
    if (name === PENDING_SIGN_IN_ALARM) void withAccountLock(dropPendingSignIn);
  });
  // Firefox never reports a locked screen, so its build lacks the permission.
  if (!import.meta.env.FIREFOX) {
    browser.idle.onStateChanged.addListener((state) => {
      if (state === 'locked') void onSystemLock();
    });
  }
  onPolicyChanged(() => void applyPolicy());
  browser.runtime.onStartup.addListener(() => void withAccountLock(enforceSignOutPolicy));

  // A server without its web vault has no such page, and the browser may then report only an error.
  const { onCommitted, onErrorOccurred, onDOMContentLoaded } = browser.webNavigation;
  for (const event of [onCommitted, onErrorOccurred]) {
    event.addListener(onArrival(finishSso), { url: [{ pathSuffix: SSO_RETURN_PATH }] });
    event.addListener(onArrival(finishDuo), { url: [{ pathSuffix: DUO_RETURN_PATH }] });
  }
  onDOMContentLoaded.addListener(onArrival(listenForSecurityKey), {
    url: [{ pathSuffix: SECURITY_KEY_PATH }],
  });

  // What stops this also stops the next sign-in or unlock, which reports it.
  withAccountLock(tidyStorage).catch(() => {});
}
