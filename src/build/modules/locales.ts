import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineWxtModule } from 'wxt/modules';
import { root } from '../paths.ts';

export const languages = ['en', 'nl'];

/** Every text of one language, as `[key, text]` pairs from its per-area files. */
export function readTexts(language: string): [string, string][] {
  const folder = join(root, 'src/locales', language);
  return readdirSync(folder)
    .toSorted()
    .flatMap((file) => Object.entries<string>(JSON.parse(readFileSync(join(folder, file), 'utf8'))));
}

function messagesFile(language: string): string {
  // The browser takes a single dollar sign for the start of a placeholder.
  const messages = readTexts(language).map(([key, text]) => [key, { message: text.replaceAll('$', '$$$$') }]);
  return JSON.stringify(Object.fromEntries(messages), null, 2);
}

/** Joins each language's texts into the browser's `_locales/<language>/messages.json`. */
export default defineWxtModule((wxt) => {
  wxt.hook('build:publicAssets', (_wxt, files) => {
    for (const language of languages) {
      files.push({ relativeDest: `_locales/${language}/messages.json`, contents: messagesFile(language) });
    }
  });
});
