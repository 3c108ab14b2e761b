import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import JSZip from 'jszip';
import { root } from './paths.ts';

/** The files under a folder, by relative path with forward slashes. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .toSorted();
}

/** The same files give the same bytes: their order, dates and modes are fixed. */
export function zipOf(folder: string, files = filesUnder(folder)): Promise<Buffer> {
  const zip = new JSZip();
  for (const file of files) {
    zip.file(file, readFileSync(join(folder, file)), {
      date: new Date('2000-01-01T00:00:00Z'),
      createFolders: false,
    });
  }
  return zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE', compressionOptions: { level: 9 } });
}

/** What Mozilla's reviewers need to make the build themselves. Named one by one, so no stray file gets in. */
export function sourceFiles(): string[] {
  const files = [
    '.npmrc',
    'LICENSE',
    'docs/contributing.md',
    'package-lock.json',
    'package.json',
    'tsconfig.json',
    'wxt.config.ts',
  ];
  const folders = ['entrypoints', 'public', 'src'];
  return [
    ...files,
    ...folders.flatMap((folder) => filesUnder(join(root, folder)).map((file) => `${folder}/${file}`)),
  ];
}
