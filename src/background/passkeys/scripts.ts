// Where Keyveil hears of passkey requests. Its two scripts are registered for the RP ids of the vault's passkeys,
// whose pages may ask as they load. A page that a login matches gets them once it has loaded, in time for
// creating one: the browser would try thousands of match patterns on every page. Any other site gets them only
// by the member's word.
import browser from 'webextension-polyfill';
import { rpIdFor } from '../../core/address/rp-id.ts';
import { siteOfHost } from '../../core/address/site.ts';
import type { RelayProbe } from '../../core/passkey/request.ts';
import { itemsByRpId } from '../../core/vault/passkey-index.ts';
import { sendToFrame } from '../../platform/frames.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { readAccount } from '../account/record.ts';
import { getSession } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { matchesUrl } from '../fill/matches.ts';
import { getVault } from '../sync/vault.ts';

const SCRIPTS = [
  { id: 'passkey-relay', js: ['/passkey-relay.js'], world: 'ISOLATED' as const },
  { id: 'passkey-hook', js: ['/passkey-hook.js'], world: 'MAIN' as const },
];
const ids = SCRIPTS.map(({ id }) => id);
const EVERY_SITE = ['https://*/*', 'http://*.localhost/*'];
/** The hosts on which the member has asked for passkeys. */
const INVITED = 'passkeys.invited';

async function invitedHosts(): Promise<string[]> {
  return (await sessionStore.get<string[]>(INVITED)) ?? [];
}

/** An RP id that is a public suffix serves that one host, and not every site below it. */
function patternsFor(rpId: string): string[] {
  const hosts = siteOfHost(`a.${rpId}`) === siteOfHost(rpId) ? `*.${rpId}` : rpId;
  return [`https://${hosts}/*`, ...(rpIdFor(`http://${rpId}`) ? [`http://${hosts}/*`] : [])];
}

/** Null while locked: what was registered stays, so that such a site's request can ask for an unlock. */
async function wantedPatterns(): Promise<string[] | null> {
  const [account, { passkeySites }, vault] = await Promise.all([readAccount(), getSettings(), getVault()]);
  if (!account || passkeySites === 'none') return [];
  if (passkeySites === 'all') return EVERY_SITE;
  return (
    vault && [
      ...new Set([...itemsByRpId(vault.index).keys(), ...(await invitedHosts())].flatMap(patternsFor)),
    ]
  );
}

function register(patterns: () => Promise<string[] | null>): Promise<void> {
  return navigator.locks.request('passkey scripts', async () => {
    const matches = await patterns();
    const [registered] = await browser.scripting.getRegisteredContentScripts({ ids });
    if (!matches || String(matches.toSorted()) === String(registered?.matches?.toSorted() ?? [])) return;
    if (registered) await browser.scripting.unregisterContentScripts({ ids });
    if (matches.length === 0) return;
    // The browser writes a lasting registration to disk, where the vault's sites must not be.
    const persistAcrossSessions = matches === EVERY_SITE;
    await browser.scripting.registerContentScripts(
      SCRIPTS.map((script) => ({
        ...script,
        matches,
        runAt: 'document_start',
        allFrames: true,
        persistAcrossSessions,
      })),
    );
  });
}

export const registerScripts = () => register(wantedPatterns);
export const unregisterScripts = () => register(async () => []);

/** Why a page has the scripts, or 'absent' when it could. Null when it cannot have passkeys. */
export async function reasonToListen(
  url: string,
): Promise<'registered' | 'invited' | 'login' | 'absent' | null> {
  const host = rpIdFor(url);
  const session = host && (await getSession());
  if (!host || !session || new URL(url).origin === new URL(session.endpoints.vault).origin) return null;
  const [vault, { passkeySites }] = await Promise.all([getVault(), getSettings()]);
  if (!vault || passkeySites === 'none') return null;
  const rpIds = host
    .split('.')
    .map((_, at, labels) => labels.slice(at).join('.'))
    .filter((id) => rpIdFor(url, id));
  if (passkeySites === 'all' || rpIds.some((id) => itemsByRpId(vault.index).has(id))) return 'registered';
  if ((await invitedHosts()).some((id) => rpIds.includes(id))) return 'invited';
  return (await matchesUrl(url)).length > 0 ? 'login' : 'absent';
}

/** For a page that has loaded already, unless it has them. */
export async function injectScripts(tabId: number): Promise<void> {
  const probe: RelayProbe = { passkeyProbe: true };
  if (await sendToFrame({ tabId, frameId: 0, documentId: undefined }, probe).catch(() => false)) return;
  for (const { js: files, world } of SCRIPTS)
    await browser.scripting.executeScript({ target: { tabId }, files, world, injectImmediately: true });
}

/** The whole site, since signing up often moves between its hosts. */
export async function invite(url: string): Promise<void> {
  const host = rpIdFor(url);
  if (!host) return;
  await sessionStore.set(INVITED, [...new Set([...(await invitedHosts()), siteOfHost(host)])]);
  await registerScripts();
}
