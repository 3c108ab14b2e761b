import type { Browser, Page } from 'puppeteer-core';

export interface Policy {
  /** Keyveil's own keys, as they reach `storage.managed`. */
  managed?: Record<string, unknown>;
  /** The browser's policies, such as `{ PasswordManagerEnabled: true }`. */
  browser?: Record<string, unknown>;
}

export interface EngineOptions {
  extension: string;
  profile: string;
  headless: boolean;
  /** Chromium only: a window without its tab strip and toolbar, whose layout is a quarter of a page load's cost. */
  kiosk?: boolean;
  /** Chromium only: lets Keyveil into private windows. */
  inPrivateWindows?: boolean;
  language: string;
  policy?: Policy;
  args: string[];
  /** Firefox preferences. */
  prefs: Record<string, unknown>;
}

/** What differs between Chromium and Firefox. */
export interface Engine {
  browser: Browser;
  /** The extension's origin, with a trailing slash. */
  root: string;
  /** A tab that does not become the active one, yet paints and takes input. */
  openBehind(url: string): Promise<Page>;
  /** Stops the service worker or event page, as the browser does when it is idle. */
  stopWorker(control: Page): Promise<void>;
  /** Chromium only: Firefox reads its policy once, at launch. */
  setPolicy(policy: Policy): Promise<void>;
  setColorScheme(page: Page, scheme: 'light' | 'dark'): Promise<void>;
  /** Firefox only: evaluates an expression with the browser's own privileges. The result travels as JSON. */
  privileged?(expression: string): Promise<unknown>;
}
