/** Each build, by its folder under `.output`. */
export const targets = {
  'chrome-mv3': { browser: 'chrome', mode: 'production' },
  'chrome-mv3-managed': { browser: 'chrome', mode: 'managed' },
  'firefox-mv3': { browser: 'firefox', mode: 'production' },
} as const;

export type Target = keyof typeof targets;
