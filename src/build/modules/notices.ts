import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { addViteConfig, defineWxtModule } from 'wxt/modules';
import { root } from '../paths.ts';

// Data that no package's licence file covers.
const data = [
  `Public Suffix List (inside tldts)
By the Mozilla Foundation and contributors, under the Mozilla Public License 2.0.
Source: https://publicsuffix.org/list/ Licence: https://mozilla.org/MPL/2.0/`,
  `EFF long word list (eff_large_wordlist.txt)
By the Electronic Frontier Foundation, under Creative Commons Attribution 3.0 US.
Source: https://www.eff.org/dice Licence: https://creativecommons.org/licenses/by/3.0/us/`,
];

/** Adds to `folders` each package of which some code ends up in a bundle. */
function collectPackages(folders: Set<string>): Plugin {
  return {
    name: 'collect-packages',
    generateBundle(_options, bundle) {
      const modules = Object.values(bundle).flatMap((file) =>
        file.type === 'chunk' ? Object.entries(file.modules) : [],
      );
      for (const [id, { renderedLength }] of modules) {
        const folder = /[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
        if (folder && renderedLength > 0) folders.add(folder);
      }
    },
  };
}

const isCredit = (line: string) => /^\s*Copyright (\(c\)|©|\d)/i.test(line);
const isTitle = (line: string) => /^\s*(The )?(MIT|ISC) License( \(MIT\))?:?\s*$/.test(line);

/** A package's own lines, and the terms that it may have in common with others. */
function noticeOf(folder: string): { credit: string; terms: string } {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  if (/GPL/.test(license) || name.startsWith('@bitwarden/')) {
    throw new Error(`${name} (${license}) must not be bundled.`);
  }
  const file = readdirSync(folder)
    .toSorted()
    .find((each) => /^licen[cs]e/i.test(each));
  // The MPL asks for a pointer to itself and to the source, not for a copy.
  const lines = file && license !== 'MPL-2.0' ? readFileSync(join(folder, file), 'utf8').split(/\r?\n/) : [];
  const credits = lines.some(isCredit)
    ? lines.filter(isCredit)
    : author
      ? [`By ${author.name ?? author}`]
      : [];
  const terms = lines.filter((line) => !isCredit(line) && !isTitle(line)).join(' ');
  const source = folder === root ? [] : [`Source: https://www.npmjs.com/package/${name}`];
  return {
    credit: [`${name} ${version} (${license})`, ...credits, ...source].join('\n'),
    terms: terms.replaceAll(/\s+/g, ' ').trim() || `Licence: https://spdx.org/licenses/${license}.html`,
  };
}

/** Keyveil's licence and those of what it bundles. Terms that several share are printed once, below them. */
function noticesFile(folders: Set<string>): string {
  const packages = [...folders].map(noticeOf).toSorted((a, b) => (a.credit < b.credit ? -1 : 1));
  const sections = [...Map.groupBy([noticeOf(root), ...packages], ({ terms }) => terms)].map(
    ([terms, sharing]) =>
      [...sharing.map(({ credit }) => credit), terms.replaceAll(/(.{1,100})( |$)/g, '$1\n').trim()].join(
        '\n\n',
      ),
  );
  return `${[...sections, ...data].join('\n\n---\n\n')}\n`;
}

/** Writes NOTICES.txt from the packages that the bundler kept. The build fails if one of them is under the GPL. */
export default defineWxtModule((wxt) => {
  const bundled = new Set<string>();
  addViteConfig(wxt, () => ({ plugins: [collectPackages(bundled)] }));
  wxt.hook('build:done', ({ config }) =>
    writeFileSync(join(config.outDir, 'NOTICES.txt'), noticesFile(bundled)),
  );
});
