import type { Page } from 'puppeteer-core';

/**
 * Chromium gives a tab behind another one frame a second at most, and screenshots and its accessibility
 * tree wait for frames. A screencast makes it draw, which costs time, until the returned function is called.
 */
export async function keepDrawing(page: Page): Promise<() => Promise<void>> {
  if (page.browser().protocol !== 'cdp') return async () => {};
  const devtools = await page.createCDPSession();
  devtools.on('Page.screencastFrame', ({ sessionId }) => {
    devtools.send('Page.screencastFrameAck', { sessionId }).catch(() => {});
  });
  await devtools.send('Page.startScreencast', { maxWidth: 16, maxHeight: 16 });
  return () => devtools.detach();
}
