import type { Page } from 'puppeteer-core';
import { until } from '../../harness/until.ts';
import { PASSWORD, USERNAME } from './logins.ts';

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
