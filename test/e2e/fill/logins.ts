import type { Frame, Page } from 'puppeteer-core';
import { expect } from 'vitest';
import type { Item } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import { addLogin, type Login, type LoginOptions } from '../../sandbox/sites/login.ts';

export const USERNAME = 'ada@corp.example';
/** Needs escaping in every format. */
export const PASSWORD = `Mk7 "q'&=%41+\\é пароль密<🔑>/zZ`;

type ItemOptions = Partial<Item> & { restricted?: boolean };

let hosts = 0;

/** A login on a new host. The hosts are of one site, as the browser would start a process for each other one. */
export function addSite(member, login: Partial<LoginOptions> = {}): Login {
  return addLogin(member.sites, {
    host: `site${++hosts}.corp.example`,
    username: USERNAME,
    password: PASSWORD,
    ...login,
  });
}

/** A login on a site that no other shares. */
export function addForeignSite(member, login: Partial<LoginOptions> = {}): Login {
  return addSite(member, { host: `foreign${++hosts}.example`, ...login });
}

export function addItem(member, { restricted = true, ...item }: ItemOptions): Promise<string> {
  const login = !item.card && { username: USERNAME, password: PASSWORD };
  return member.addItem({ name: 'Site', in: restricted ? 'Restricted' : 'Open', ...login, ...item });
}

/** A new site, an item for it, and its login page in the active tab. */
export async function openLogin(member, site: Partial<LoginOptions> = {}, item: ItemOptions = {}) {
  const login = addSite(member, site);
  const id = await addItem(member, { uris: [login.url], ...item });
  return { login, id, page: await member.keyveil.load(login.url) };
}

export async function fill({ keyveil }, id: string, page: Page, confirmed?: string) {
  return keyveil.sendRaw('fill.item', { id, tabId: await keyveil.tabId(page), confirmed });
}

/** The key of the refusal, or the status of the fill. */
export async function tryFill(member, id: string, page: Page, confirmed?: string): Promise<string> {
  const answer = await fill(member, id, page, confirmed);
  return answer.ok ? answer.value.status : answer.problem.key;
}

export async function noticeFor({ keyveil }, page: Page) {
  return (await keyveil.send('fill.matches', { tabId: await keyveil.tabId(page) })).notice;
}

export const valueOf = (frame: Page | Frame, selector = '#password') =>
  frame.$eval(selector, (input) => (input as HTMLInputElement).value);

export const press = (frame: Page | Frame, selector = '#submit') =>
  frame.$eval(selector, (button) => (button as HTMLElement).click());

export const untilFilled = (frame: Page | Frame, selector = '#password') =>
  until(`a value in ${selector}`, () => valueOf(frame, selector));

/** The frame that shows the selector, once it has loaded. */
export const frameWith = (page: Page, selector = '#password') =>
  until(`a frame with ${selector}`, async () => {
    for (const frame of page.frames()) if (await frame.$(selector)) return frame;
  });

export async function expectSignIn(login: Login, frame: Page | Frame): Promise<void> {
  await press(frame);
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
}
