// The member can withdraw Keyveil's access to a site at any time, in the browser's settings.
import browser from 'webextension-polyfill';
import { hostIn, parseWebUrl } from '../core/address/site.ts';
import { Problem } from '../core/problem.ts';
import { type Frame, withTimeout } from './frames.ts';
import { askFrame } from './page-script.ts';

/** Chrome does not refuse a script for a withheld site. It holds it until the member allows the site. */
const HELD_AFTER_MS = 500;

async function mayEnter(frame: Frame): Promise<boolean> {
  const url = parseWebUrl(frame.url);
  if (!url || (await browser.permissions.contains({ origins: [`${url.protocol}//${url.hostname}/*`] })))
    return true;
  // A click on Keyveil's icon can allow one tab of such a site.
  return Boolean(await withTimeout(HELD_AFTER_MS, askFrame(frame, 'place', null)));
}

/** The frames that the browser lets Keyveil into. Throws when that is none of the `needed` ones. */
export async function allowedFrames(frames: Frame[], needed = frames): Promise<Frame[]> {
  const entered = await Promise.all(frames.map(mayEnter));
  const allowed = frames.filter((_, at) => entered[at]);
  const [first] = needed;
  if (first && !needed.some((frame) => allowed.includes(frame)))
    throw new Problem('fill_noSiteAccess', { host: hostIn(first.url) });
  return allowed;
}
