import browser from 'webextension-polyfill';
import { hostIn } from '../../core/address/site.ts';
import type { ListedBox } from '../../core/choose-protocol.ts';
import { say, t } from '../../locales/t.ts';
import { type Frame, isWebFrame, listFrames } from '../../platform/frames.ts';
import { askScript } from '../../platform/page-script.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { failureIn, noticeFor } from '../fill/notices.ts';
import { requireVault } from '../sync/vault.ts';
import { addChooseScript } from './choose.ts';

const MOST_FRAMES = 10;

function lineFor({ type, id, name, autocomplete, maxLength, visible }: ListedBox): string {
  const attributes = Object.entries({
    id,
    name,
    autocomplete,
    maxlength: maxLength < 0 ? '' : `${maxLength}`,
  });
  const stated = attributes.flatMap(([key, value]) => (value ? `${key}=${JSON.stringify(value)}` : []));
  return ['-', type, ...stated, ...(visible ? [] : [t('choose_reportUnseen')])].join(' ');
}

async function linesFor(frame: Frame): Promise<string[]> {
  await addChooseScript(frame);
  const boxes = (await askScript(frame, 'listBoxes', null)) ?? [];
  return boxes.length > 0
    ? [t('choose_reportBoxes', { host: hostIn(frame.url) }), ...boxes.map(lineFor)]
    : [];
}

/** It names hosts, and no whole address: a login page's path or query often holds a token. */
export async function fillReport(id: string, tabId: number): Promise<string> {
  const { name } = (await requireVault()).summary(id);
  const frames = (await listFrames(tabId)).filter(isWebFrame);
  const failure = await failureIn(tabId);
  const cause = (await noticeFor(tabId)) ?? (failure?.itemId === id ? failure.cause : null);
  // Without access to the site there are no boxes to list, and the cause says so.
  const open = await allowedFrames(frames).catch(() => []);
  const boxes = (await Promise.all(open.slice(0, MOST_FRAMES).map(linesFor))).flat();
  return [
    `Keyveil ${browser.runtime.getManifest().version}`,
    t('choose_reportItem', { name }),
    t('choose_reportHost', { host: hostIn(frames[0]?.url ?? '') }),
    t('choose_reportCause', { cause: cause ? say(cause) : t('choose_reportNoCause') }),
    ...boxes,
  ].join('\n');
}
