// A generated password for a sign-up or a change of password. The button in the box only opens the popup.
import type { Box, Suggestion } from '../../core/listener-protocol.ts';
import { Problem } from '../../core/problem.ts';
import { t } from '../../locales/t.ts';
import { announce } from '../../platform/announcements.ts';
import { isPrivateTab, listFrames } from '../../platform/frames.ts';
import { tabState } from '../../platform/tab-state.ts';
import { requireSession } from '../account/session.ts';
import { keepGenerated } from '../edit/generator-history.ts';
import { addButtons, askListener } from './listener.ts';
import type { NewPasswordBox } from './messages.ts';
import type { OfferingPage } from './pages.ts';
import { passwordBoxesOf } from './read-form.ts';

const asking = tabState<NewPasswordBox & { frameId: number }>('newPassword');

/** Null unless the box that has the focus takes a new password. */
export async function suggestFor(
  { tabId, frameId, url }: OfferingPage,
  boxes: Box[],
  at: number,
): Promise<Suggestion | null> {
  const [first, ...repeats] = passwordBoxesOf(boxes)?.fresh ?? [];
  if (!first || first !== boxes[at]) return null;
  await asking.write(tabId, { frameId, origin: url.origin, maxLength: first.maxLength });
  announce('offers');
  await addButtons({ tabId, frameId, documentId: undefined });
  return { label: t('save_generate'), boxes: [first, ...repeats].map((box) => boxes.indexOf(box)) };
}

async function frameThatAsks(tabId: number) {
  const box = await asking.read(tabId);
  const frame = box && (await listFrames(tabId)).find(({ frameId }) => frameId === box.frameId);
  if (!frame || URL.parse(frame.url)?.origin !== box.origin) return null;
  return (await askListener(frame, 'look', null))?.awaitsPassword ? { frame, box } : null;
}

export async function newPasswordBoxIn(tabId: number): Promise<NewPasswordBox | null> {
  await requireSession();
  return (await frameThatAsks(tabId))?.box ?? null;
}

/** `origin` is the one that the member was shown. */
export async function putGenerated(tabId: number, origin: string, password: string): Promise<void> {
  await requireSession();
  const found = await frameThatAsks(tabId);
  if (found?.box.origin !== origin) throw new Problem('fill_pageChanged');
  // First, so that no site has a password which is kept nowhere. A private window leaves nothing on disk.
  if (!(await isPrivateTab(tabId))) await keepGenerated(password);
  if (!(await askListener(found.frame, 'putGenerated', password))) throw new Problem('fill_pageChanged');
  announce('offers');
}
