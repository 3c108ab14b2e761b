import { t } from '../../locales/t.ts';

/** Making a format takes far longer than using it, and the event log has a date in every row. */
const formats: Partial<Record<'short' | 'medium', Intl.DateTimeFormat>> = {};

/** In the browser's language; `medium` adds the seconds. Empty for a date that is missing or malformed. */
export function formatDate(when: string | number | null, timeStyle: keyof typeof formats = 'short'): string {
  const date = new Date(when ?? Number.NaN);
  if (Number.isNaN(date.getTime())) return '';
  formats[timeStyle] ??= new Intl.DateTimeFormat(navigator.language, { dateStyle: 'medium', timeStyle });
  return formats[timeStyle].format(date);
}

/** "5 minutes ago" within the last day; the date for anything older, or later than the clock says it is. */
export function formatAge(when: number, now: number): string {
  const minutes = Math.floor((now - when) / 60_000);
  if (minutes < 0 || minutes >= 24 * 60) return formatDate(when);
  if (minutes === 0) return t('popup_justNow');
  return minutes < 60
    ? t('popup_minutesAgo', { count: minutes })
    : t('popup_hoursAgo', { count: Math.floor(minutes / 60) });
}
