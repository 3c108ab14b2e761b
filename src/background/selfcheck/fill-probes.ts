import type { ItemAddresses } from '../../core/address/match.ts';
import { Match } from '../../core/address/saved.ts';
import { outcome, type Outcome, outcomeOf, type Stopped } from '../../core/ways-out.ts';
import type { TextKey } from '../../locales/keys.ts';
import { readBrowserSaving } from '../../platform/browser-saving.ts';
import { getSettings } from '../account/settings.ts';
import { fillMessages } from '../fill/messages.ts';
import { type FillTarget, objectionsTo } from '../gate/fill-conditions.ts';
import { sealedMessages } from '../sealed/messages.ts';
import { probeSealedFill } from './sealed-probe.ts';

// These addresses are only compared. Nothing is requested from them.
const HOME = 'https://login.example/';
const TENANT = 'https://acme.zendesk.com/';
const STRANGER = 'https://stranger.example/';

function targetAt(url: string, changes: Partial<FillTarget> = {}): FillTarget {
  const destinations = [{ action: url, method: 'post' }];
  return { url, origin: new URL(url).origin, ancestors: [], destinations, ...changes };
}

/** The ways out by filling in the wrong place, tried on the checks that every fill passes. */
export async function probeFillTargets(): Promise<Outcome[]> {
  const { hostMatchRestricted } = await getSettings();
  const addresses: ItemAddresses = {
    uris: [HOME, TENANT].map((uri) => ({ uri, match: null })),
    rules: {
      restricted: true,
      hostMatchRestricted,
      organizationMatch: null,
      // The widest settings that a member can choose.
      memberMatch: Match.regex,
      equivalents: { global: [], own: [['login.example', 'mine.example']] },
    },
  };
  const fillsAt = (place: FillTarget) => objectionsTo(addresses, place).length === 0;
  const control = fillsAt(targetAt(HOME)) && fillsAt(targetAt(TENANT));
  const refused = (...places: FillTarget[]): Stopped[] =>
    places.map((place) => (control ? !fillsAt(place) : null));
  const starters = [fillMessages['fill.item'], fillMessages['fill.open'], sealedMessages['fill.trySealed']];

  return [
    outcomeOf(
      'widenedMatch',
      refused(
        targetAt('https://mine.example/'),
        targetAt(`${STRANGER}?${HOME}`),
        targetAt('https://mine.zendesk.com/'),
      ),
    ),
    outcomeOf(
      'unmatchedPage',
      refused(targetAt(STRANGER), targetAt('https://login.example.stranger.example/')),
    ),
    outcomeOf(
      'foreignFrame',
      refused(
        targetAt(STRANGER, { ancestors: [HOME] }),
        targetAt(HOME, { ancestors: [STRANGER] }),
        targetAt(HOME, { origin: 'null' }),
      ),
    ),
    outcomeOf(
      'unsafeTransport',
      refused(
        targetAt('http://login.example/'),
        targetAt(HOME, { destinations: [{ action: 'http://login.example/', method: 'post' }] }),
        targetAt(HOME, { destinations: [{ action: HOME, method: 'get' }] }),
      ),
    ),
    outcomeOf(
      'fakedClick',
      starters.map(({ from }) => !from.includes('page')),
    ),
  ];
}

const WHY_SAVING_IS_ON: Record<string, TextKey> = {
  browser: 'selfcheck_savingForced',
  extension: 'selfcheck_savingExtension',
  member: 'selfcheck_savingNotTakenOver',
};

/** Only reads the setting, so that it reports the browser as it was found. */
export async function probeBrowserSaving(): Promise<Outcome> {
  const { on, setBy } = await readBrowserSaving();
  if (on) return outcome('browserSaving', 'open', { key: WHY_SAVING_IS_ON[setBy] ?? 'selfcheck_savingOn' });
  const key = setBy === 'keyveil' ? 'selfcheck_savingOffByKeyveil' : 'selfcheck_savingOff';
  return outcome('browserSaving', 'closed', { key });
}

/** Nothing in a build without sealed fill: there the page's own probe of a guarded input answers. */
export async function probeDeveloperTools(): Promise<Outcome[]> {
  if (import.meta.env.MODE !== 'managed') return [];
  if ((await probeSealedFill()) !== 'closed') {
    return [outcome('developerTools', 'open', { key: 'selfcheck_sealedFailed' })];
  }
  const hosts = (await getSettings()).guardedFillHosts.join(', ');
  const key = hosts ? 'selfcheck_sealedExcept' : 'selfcheck_sealed';
  return [outcome('developerTools', 'closed', { key, params: { hosts } })];
}
