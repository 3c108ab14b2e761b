import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { getInstalledBrowsers } from '@puppeteer/browsers';
import { cache } from '../../src/build/paths.ts';

export type BrowserName = 'chromium' | 'firefox';

export const downloads = join(cache, 'browsers');

// Branded Chrome is left out: it has no page for test policies. So is Ubuntu's `firefox`, a confined snap.
const commands = { chromium: 'chromium', firefox: 'firefox-esr' };

/** The browser named by `KEYVEIL_CHROMIUM` or `KEYVEIL_FIREFOX`, else the system's, else a downloaded one. */
export async function findBrowser(name: BrowserName): Promise<string | undefined> {
  const chosen = process.env[`KEYVEIL_${name.toUpperCase()}`];
  if (chosen) return chosen;
  const system = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.startsWith('/snap'))
    .map((folder) => join(folder, commands[name]))
    .find((path) => existsSync(path));
  if (system) return system;
  const downloaded = await getInstalledBrowsers({ cacheDir: downloads });
  return downloaded.find(({ browser }) => browser === (name === 'firefox' ? 'firefox' : 'chrome'))
    ?.executablePath;
}

export async function requireBrowser(name: BrowserName): Promise<string> {
  const path = await findBrowser(name);
  if (!path) throw new Error(`No ${name} was found. \`npm test\` installs it.`);
  return path;
}
