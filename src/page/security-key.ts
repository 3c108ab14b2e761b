import { browser } from 'wxt/browser';

/** What the web vault's connector page posts once the key has answered. */
interface Posted {
  command?: unknown;
  data?: unknown;
  remember?: unknown;
}

export function passOnSecurityKey(): void {
  addEventListener('message', ({ source, data }: MessageEvent<Posted | null>) => {
    if (source !== window || data?.command !== 'webAuthnResult') return;
    const input = { token: data.data, remember: data.remember === true };
    // The tab is closed before the answer comes.
    browser.runtime.sendMessage({ type: 'account.securityKeyRead', input }).catch(() => {});
  });
}
