import { showNotice, textOf } from '../notice.ts';

const NOTICES = ['masked', 'kept', 'copy'] as const;

/** Why the guard stepped in. Each has a text, `guard_<reason>`. */
export type GuardNotice = (typeof NOTICES)[number];

/** Looks the texts up now: a script whose extension is updated or turned off guards on, but cannot translate. */
export function prepareNotice(page: Document): (notice: GuardNotice) => void {
  const texts = new Map(NOTICES.map((notice) => [notice, textOf(`guard_${notice}`)]));
  return (notice) => showNotice(texts.get(notice) ?? '', notice, page);
}
