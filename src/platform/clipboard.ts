const PAGE = 'offscreen.html';

interface WorkerScope {
  clients: {
    matchAll(options: {
      includeUncontrolled: true;
    }): Promise<{ url: string; postMessage(message: unknown, transfer: Transferable[]): void }[]>;
  };
}

/** Closing the page at once can lose the write, which is still on its way to the system. */
const LINGER_MS = 5000;
let closing: ReturnType<typeof setTimeout> | undefined;
let closed: Promise<void> | undefined;

async function findPage() {
  const clients = await (self as unknown as WorkerScope).clients.matchAll({ includeUncontrolled: true });
  return clients.find(({ url }) => url === chrome.runtime.getURL(PAGE));
}

/** Chromium's worker has no clipboard, so a hidden page is opened for the write. */
async function writeOffscreen(text: string): Promise<boolean> {
  clearTimeout(closing);
  await closed;
  if (!(await findPage())) {
    const justification = 'Copy, and clear what was copied';
    await chrome.offscreen.createDocument({ url: PAGE, reasons: ['CLIPBOARD'], justification });
  }
  try {
    // A runtime message would reach every extension page; this reaches one.
    const page = await findPage();
    if (!page) return false;
    const { port1, port2 } = new MessageChannel();
    page.postMessage(text, [port2]);
    return await new Promise((resolve) => {
      port1.addEventListener('message', ({ data }) => resolve(data === true));
      port1.start();
      setTimeout(() => resolve(false), 10_000);
    });
  } finally {
    closing = setTimeout(() => (closed = chrome.offscreen.closeDocument().catch(() => {})), LINGER_MS);
  }
}

/** False when the browser refuses. An empty text clears the clipboard. */
export async function writeClipboard(text: string): Promise<boolean> {
  try {
    if (!import.meta.env.FIREFOX) return await writeOffscreen(text);
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
