import { addLogin } from '../sandbox/sites/login.ts';
import type { Sites } from '../sandbox/sites/index.ts';
import { PORTAL_LOGIN } from './items.ts';
import type { Keyveil } from './launch.ts';

/** Fills the item "Portal" of `MARKED_ITEMS`. Resolves to the refusal, or to whether the site took the password. */
export async function fillPortal(member: { keyveil: Keyveil; sites: Sites; ids: Record<string, string> }) {
  const { keyveil, sites, ids } = member;
  const login = addLogin(sites, PORTAL_LOGIN);
  const site = await keyveil.visit(login.url);
  try {
    const answer = await keyveil.sendRaw('fill.item', { id: ids.portal, tabId: await keyveil.tabId(site) });
    if (!answer.ok)
      return { refusal: answer.problem.key, value: await site.$eval('#password', (input) => input.value) };
    await site.$eval('#submit', (button) => button.click());
    return { accepted: (await login.nextAttempt()).accepted };
  } finally {
    await site.close();
  }
}
