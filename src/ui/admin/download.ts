import { saveFile } from '../shared/save-file.ts';

/** Saves an export under the organisation's name and the date. */
export function download(file: Blob, organizationName: string, what: string, extension: string): void {
  const slug =
    organizationName
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'organisation';
  saveFile(file, `${slug}-${what}-${new Date().toISOString().slice(0, 10)}.${extension}`);
}
