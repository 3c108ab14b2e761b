// Fills each saved form of a folder through the built extension, with a restricted item, an unrestricted one, and
// one that has an authenticator key and custom fields.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Page } from 'puppeteer-core';
import { launch } from '../harness/launch.ts';
import { signedInMember } from '../harness/member.ts';
import { type Landed, readForms, type SavedForm, score } from './saved-forms.ts';

const PASS_RATE = 0.98;
const HOST = 'saved-forms.example';
// Short, because some forms limit the length.
const LOGIN = { username: 'ada@kv.test', password: 'Kv7!pw-x' };
const EXTRAS = {
  totp: 'JBSWY3DPEHPK3PXP',
  fields: [
    { name: 'Company', value: 'extra-1' },
    { name: 'code', value: 'extra-2' },
    { name: 'password', value: 'extra-3' },
    { name: 'regex=^tenant', value: 'extra-4' },
    { name: 'Security answer', value: 'extra-5', type: 1 },
  ],
};
const isExtra = (value: string) => /^(extra-\d|\d{6}|\d)$/.test(value);

const folder = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
if (!folder || !existsSync(join(folder, 'index.json'))) {
  console.error('Usage: npm run eval:forms -- <folder with index.json and the forms it lists>');
  process.exit(2);
}
const forms = readForms(folder);

/** Notes each value as it is typed. */
function watchInputs(): void {
  const inputs = [...document.querySelectorAll('input')];
  const typed = inputs.map(() => '');
  addEventListener('input', ({ target }) => (typed[inputs.indexOf(target)] = target.value), true);
  // The forms lead nowhere.
  navigation.addEventListener('navigate', (event) => event.preventDefault());
  addEventListener('submit', (event) => event.preventDefault(), true);
  window.typed = typed;
}

/** A restricted item types a decoy, so whatever is typed besides the item's other values counts as the password. */
async function landedIn(page: Page): Promise<Landed> {
  const typed: string[] = await page.evaluate('typed');
  const positionsOf = (test) => typed.flatMap((value, position) => (value && test(value) ? position : []));
  return {
    username: positionsOf((value) => value === LOGIN.username),
    password: positionsOf((value) => value !== LOGIN.username && !isExtra(value)),
  };
}

const item = { ...LOGIN, uris: [`https://${HOST}`] };
const { keyveil, sites, ids, close } = await signedInMember(launch({ browser: 'chromium' }), {
  items: {
    restricted: item,
    unrestricted: { ...item, in: 'Open' },
    'with a key and fields': { ...item, ...EXTRAS },
  },
});

async function tryForm(form: SavedForm, id: string) {
  // A tab for each form, so that no fill carries on into the next one.
  const page = await keyveil.browser.newPage();
  try {
    await page.goto(sites.route(HOST, `/${encodeURIComponent(form.file)}`, form.markup));
    await page.evaluate(watchInputs);
    // A run can outlast the idle lock.
    await keyveil.send('account.active');
    const answer = await keyveil.sendRaw('fill.item', { id, tabId: await tabOf(page) });
    const landed = await landedIn(page);
    return {
      form,
      landed,
      outcome: answer.problem?.key ?? answer.value.missing?.key ?? answer.value.status,
      ...score(form, landed),
    };
  } finally {
    await page.close();
  }
}

function tabOf(page: Page): Promise<number> {
  return keyveil.control.evaluate(
    async (url) => (await chrome.tabs.query({})).find((tab) => tab.url === url).id,
    page.url(),
  );
}

try {
  for (const [name, id] of Object.entries(ids)) {
    const results = [];
    const queue = [...forms];
    // A page without a login is watched for some seconds, so several run at once.
    const work = async () => {
      for (let form; (form = queue.shift());) results.push(await tryForm(form, id));
    };
    await Promise.all([work(), work(), work()]);

    const count = (key) => results.filter((result) => result[key]).length;
    console.log(
      `${name}: ${count('passed')} of ${forms.length} pass; password in a wrong input: ${count('misplaced')}; in a login for which the index lists no password input: ${count('unlisted')}`,
    );
    for (const { form, landed, outcome } of results.filter(({ passed }) => !passed)) {
      const report = (part) => `${part} in [${landed[part]}], listed ${form[part] ?? 'nowhere'}`;
      console.log(`  ${form.file} (${form.kind}, ${outcome}): ${report('username')}; ${report('password')}`);
    }
    const warned = results.filter(
      ({ form, passed, outcome }) => passed && form.password !== null && outcome !== 'filled',
    );
    for (const { form, outcome } of warned) console.log(`  ${form.file} passes, with the message ${outcome}`);
    if (count('passed') < forms.length * PASS_RATE || count('misplaced') > 0) process.exitCode = 1;
  }
} finally {
  await close();
}
