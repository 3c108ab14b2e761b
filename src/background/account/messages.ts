import * as v from 'valibot';
import { choices, type Limits, type Settings } from '../../core/settings/choices.ts';
import { message } from '../broker/message.ts';
import type { PrfSetUp } from './prf-unlock.ts';
import type { AccountState } from './state.ts';

const pages = ['popup', 'admin', 'welcome', 'selfcheck', 'passkey'] as const;
const nothing = v.object({});
const text = v.pipe(v.string(), v.maxLength(10_000));
/** 32 bytes in base64url. */
const prfBytes = v.pipe(v.string(), v.regex(/^[\w-]{43}$/));

/** A step of a sign-in replies with the state that it led to. */
const step = message<AccountState>();

const signInDraft = v.object({
  method: v.picklist(['password', 'apiKey', 'sso']),
  server: text,
  email: text,
  clientId: text,
  identifier: text,
});

/** What is typed on the sign-in screen, secrets aside. */
export type SignInDraft = v.InferOutput<typeof signInDraft>;

export const accountMessages = {
  'account.state': step([...pages, 'unlock'], nothing),
  'account.signInDraft': message<SignInDraft | null>()(pages, nothing),
  'account.keepSignInDraft': message()(pages, signInDraft),
  /** `acceptedKdf` answers `account_kdfLow` or `account_kdfHigh` with that problem's `settings`. */
  'account.signIn': step(
    pages,
    v.object({ server: text, email: text, password: text, acceptedKdf: v.optional(text) }),
  ),
  'account.signInWithApiKey': step(
    pages,
    v.object({ server: text, clientId: text, clientSecret: text, password: text }),
  ),
  'account.startSso': step(pages, v.object({ server: text, identifier: text })),
  'account.unlockAfterSso': step(pages, v.object({ password: text })),
  'account.submitCode': step(
    pages,
    v.object({
      code: text,
      method: v.optional(v.picklist(['authenticator', 'yubikey', 'email']), 'authenticator'),
      remember: v.optional(v.boolean(), false),
    }),
  ),
  /** For a method that is answered on a web page. */
  'account.openTwoStepPage': step(
    pages,
    v.object({
      method: v.picklist(['securityKey', 'duo', 'organizationDuo']),
      remember: v.optional(v.boolean(), false),
    }),
  ),
  /** Ignored unless it comes from the server's own page, in the tab that was opened for it. */
  'account.securityKeyRead': message()(['page'], v.object({ token: text, remember: v.boolean() })),
  'account.sendCode': step(pages, nothing),
  'account.cancelSignIn': step(pages, nothing),
  'account.unlock': step(pages, v.object({ password: text })),
  'account.unlockWithPin': step(pages, v.object({ pin: text })),
  'account.unlockWithPrf': step([...pages, 'unlock'], v.object({ secret: prfBytes })),
  /** Which ways of quick unlock are set up. */
  'account.quickUnlock': message<{ pin: boolean; pinForbidden: boolean; prf: boolean }>()(['popup'], nothing),
  'account.setPin': message()(['popup'], v.object({ pin: text })),
  'account.removePin': message()(['popup'], nothing),
  'account.beginPrfSetUp': message<PrfSetUp>()(['popup', 'unlock'], v.object({ password: text })),
  'account.finishPrfSetUp': message()(
    ['popup', 'unlock'],
    v.object({
      credential: v.object({ id: text, transports: v.pipe(v.array(text), v.maxLength(20)), salt: prfBytes }),
      secret: prfBytes,
    }),
  ),
  'account.removePrfUnlock': message()(['popup'], nothing),
  'account.lock': message()(pages, nothing),
  /** `keepWork` is for a member who must sign in again, because their password has changed. */
  'account.signOut': message()(pages, v.object({ keepWork: v.optional(v.boolean(), false) })),
  /** The member is using an extension page, which puts off the idle lock. */
  'account.active': message()(pages, nothing),
  'settings.get': message<Settings & { limits: Limits }>()(pages, nothing),
  'settings.set': message()(['popup'], v.partial(choices)),
};
