import type { Page } from 'puppeteer-core';
import { expect } from 'vitest';
import { until } from '../../harness/until.ts';
import { openLogin, PASSWORD, tryFill, USERNAME, valueOf } from './logins.ts';

/** The end of the password, which no encoding but base64 changes. */
export const MARKER = 'Mk7marker';
export const SEALED_PASSWORD = PASSWORD + MARKER;
export const SEALED = { password: SEALED_PASSWORD };
const BASIC = Buffer.from(`${USERNAME}:${SEALED_PASSWORD}`).toString('base64');

export const leaks = (text: string) => text.includes(MARKER) || text.includes(BASIC);

/** Whether Keyveil's debugger is on the tab. Only an attached extension may send a command. */
export async function isAttached({ keyveil }, page: Page): Promise<boolean> {
  return keyveil.control.evaluate(
    (tabId) =>
      chrome.debugger.sendCommand({ tabId }, 'Fetch.continueRequest', { requestId: 'none' }).then(
        () => true,
        (error) => !/not attached/.test(error.message),
      ),
    await keyveil.tabId(page),
  );
}

export const untilDetached = (member, page: Page) =>
  until('the debugger to leave', async () => !(await isAttached(member, page)));

/** Whether any request so far carried the password to a host, or to any when none is named. */
export function wasSent({ sites }, since: number, host?: string): boolean {
  return sites.requests
    .slice(since)
    .some(
      ({ url, body, headers }) =>
        (host ?? url.hostname) === url.hostname && leaks(`${url} ${body} ${JSON.stringify(headers)}`),
    );
}

/** A login page on a new site, with a sealed fill done. */
export async function sealedLogin(member, site = {}) {
  const { login, id, page } = await openLogin(member, { ...SEALED, ...site }, SEALED);
  expect(await tryFill(member, id, page)).toBe('filled');
  const host = new URL(login.url).hostname;
  return { login, id, page, host, decoy: await valueOf(page), since: member.sites.requests.length };
}

/** Sends a form's fields from the page, as a bookmarklet could. */
export const post = (page, url: string, fields: Record<string, string>) =>
  page.evaluate(
    (url, fields) =>
      fetch(url, { method: 'POST', mode: 'no-cors', body: new URLSearchParams(fields) }).then(
        () => {},
        () => {},
      ),
    url,
    fields,
  );
