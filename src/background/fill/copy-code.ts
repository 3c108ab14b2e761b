import { CODE } from '../../core/page-protocol.ts';
import { phraseOf } from '../../core/problem.ts';
import { t } from '../../locales/t.ts';
import type { Frame } from '../../platform/frames.ts';
import { askScript } from '../../platform/page-script.ts';
import { getSettings } from '../account/settings.ts';
import type { FillTicket } from '../gate/fill-conditions.ts';
import { copy } from '../gate/show.ts';
import { notify } from './notices.ts';

/** For a login whose one-time code no box took. Never throws: the login itself is filled. */
export async function copyCode({ id, hasCode, restricted }: FillTicket, frame: Frame): Promise<void> {
  try {
    if (!hasCode || !(await getSettings()).copyCodeAfterFill) return;
    await copy(id, CODE);
    // A page shows one notice at a time, and the one about the decoy matters more.
    if (!restricted) void askScript(frame, 'notify', t('popup_codeCopied'));
  } catch (error) {
    await notify(frame.tabId, phraseOf(error)).catch(() => {});
  }
}
