// @also live
import { afterAll, beforeAll, expect, test } from 'vitest';
import { richLogin } from '../../harness/items.ts';
import { EVERY_GRANT, signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import { CASES, expectOperations, setRole } from '../../unit/background/item-rights.ts';

const BUTTONS = {
  reveal: 'Show password',
  organise: 'Favourite',
  edit: 'Edit',
  clone: 'Clone',
  assign: 'Assign to collections',
  trash: 'Move to trash',
};

let member;
beforeAll(async () => {
  const login = { username: 'ada', password: 'over http', uris: ['https://plain.example'] };
  const items = {
    Hidden: { ...login, in: 'ViewHidden' },
    Visible: { ...login, in: 'View' },
    ...Object.fromEntries(
      Object.keys(EVERY_GRANT).map((grant) => [grant, { ...richLogin(`Under ${grant}`), in: grant }]),
    ),
  };
  member = await signedInMember(sharedBrowser(), { collections: EVERY_GRANT, items });
});
afterAll(() => member?.close());

test('unsafeTransport: on an http page a restricted fill is refused, and another waits for a yes', async ({
  onTestFinished,
}) => {
  await setRole(member, 'user');
  const { url } = addLogin(member.sites, { host: 'plain.example', scheme: 'http' });
  const site = await member.keyveil.visit(url);
  const popup = await member.keyveil.popup();
  onTestFinished(() => Promise.all([site.close(), popup.close()]));
  const filled = () => site.$eval('#password', (input) => input.value);

  await popup.click('Fill Hidden');
  expect(await (await popup.find('alert')).evaluate((alert) => alert.textContent)).toContain('http');
  expect(await popup.has('dialog')).toBe(false);
  await popup.click('Fill Visible');
  await popup.click('Cancel');
  await popup.waitUntilGone('dialog');
  expect(await filled()).toBe('');
  await popup.click('Fill Visible');
  await popup.click('Fill');
  await expect.poll(filled).toBe('over http');
});

test("for each role and grant, an item's buttons follow the table", async ({ onTestFinished }) => {
  const popup = await member.keyveil.popup();
  onTestFinished(popup.close);
  for (const [role, rows] of Map.groupBy(CASES, (row) => row.role)) {
    await setRole(member, role);
    for (const { grant, allowed } of rows) {
      await popup.click(`Open Under ${grant}`);
      for (const [action, button] of Object.entries(BUTTONS))
        expect.soft(await popup.isDenied(button), `${role} with ${grant}: ${button}`).toBe(!allowed[action]);
      await popup.click('Back');
    }
  }
});

test('a User with EditHidden does what the table says, and no more', () =>
  expectOperations(
    member,
    CASES.find(({ role, grant }) => role === 'user' && grant === 'EditHidden'),
  ));
