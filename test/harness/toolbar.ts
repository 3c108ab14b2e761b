import type { Keyveil } from './launch.ts';
import { screenOf } from './screen.ts';

/** The real popup that `open` brings up under the toolbar button. It takes the focus from the page. Chromium only. */
export async function toolbarPopup(
  { browser, control }: Keyveil,
  open: () => Promise<unknown> = () => control.evaluate(() => chrome.action.openPopup()),
) {
  const known = new Set(browser.targets());
  await open();
  const target = await browser.waitForTarget((each) => !known.has(each) && each.url().endsWith('popup.html'));
  return { ...screenOf(await target.asPage()), isOpen: () => browser.targets().includes(target) };
}
