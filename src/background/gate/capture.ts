import { siteOf } from '../../core/address/site.ts';
import { Secret } from '../../core/item/secret.ts';
import { Problem } from '../../core/problem.ts';
import { isWebFrame, listFrames } from '../../platform/frames.ts';
import { askFrame } from '../../platform/page-script.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { tabState } from '../../platform/tab-state.ts';
import { isRestrictedSite } from '../fill/matches.ts';
import type { CapturedLogin } from '../fill/messages.ts';
import { isWatched } from '../guard/echo.ts';
import { requireVault } from '../sync/vault.ts';
import { showInPopup } from './exits.ts';

const restrictedSites = tabState<(string | null)[]>('restrictedSites');

/** These sites may hand the secret back in any later page of the tab, so nothing is captured from them. */
export async function noteRestrictedFill(tabId: number, urls: string[]): Promise<void> {
  const sites = (await restrictedSites.read(tabId)) ?? [];
  await restrictedSites.write(tabId, [...new Set([...sites, ...urls.map(siteOf)])]);
}

export async function hadRestrictedFill(tabId: number, url: string): Promise<boolean> {
  return ((await restrictedSites.read(tabId)) ?? []).includes(siteOf(url));
}

/** A form can send its answer to a new tab. */
export async function inheritRestrictedSites(fromTabId: number, tabId: number): Promise<void> {
  const sites = await restrictedSites.read(fromTabId);
  if (sites) await restrictedSites.write(tabId, sites);
}

/** The login that the member has typed into the tab, for saving. Never one that Keyveil put there hidden. */
async function readTypedLogin(tabId: number): Promise<CapturedLogin<Secret>> {
  await requireVault();
  const frames = (await listFrames(tabId)).filter(isWebFrame);
  if (frames.length === 0) throw new Problem('fill_notWebPage');
  const closed = (await restrictedSites.read(tabId)) ?? [];
  if (frames.some(({ url }) => closed.includes(siteOf(url)))) throw new Problem('fill_captureRestricted');
  const allowed = await allowedFrames(frames);
  const answers = await Promise.all(allowed.map((frame) => askFrame(frame, 'capture', null)));
  if (answers.includes('restricted')) throw new Problem('fill_captureRestricted');
  for (const [index, frame] of allowed.entries()) {
    const [typed, { url }] = [answers[index], frame];
    if (!typed || typeof typed === 'string') continue;
    // The site itself can put a restricted password in a masked input. Comparing would answer guesses.
    const mayHoldRestricted = (await isRestrictedSite(url)) || (await isWatched(new URL(url).origin));
    if (mayHoldRestricted && !(await askFrame(frame, 'isTypedByMember', typed.password)))
      throw new Problem('fill_captureNotTyped');
    // The query and the fragment of a login page often hold one-time tokens.
    return {
      url: url.replace(/[?#].*/s, ''),
      username: typed.username,
      password: new Secret(typed.password),
    };
  }
  throw new Problem(answers.includes('unclear') ? 'fill_captureUnclear' : 'fill_nothingTyped');
}

export async function captureLogin(tabId: number): Promise<CapturedLogin> {
  const login = await readTypedLogin(tabId);
  return { ...login, password: showInPopup(login.password) };
}
