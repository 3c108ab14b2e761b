// @also firefox
// Pages that send their login whenever the password changes, as it also does when the decoy comes back.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { GUARDED_ITEMS, MARKER, noticeOf, openFilled, valueOf } from './filled-pages.ts';

let member, tab;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: GUARDED_ITEMS });
  tab = await member.keyveil.visit('about:blank');
});
afterAll(() => member?.close());

/** It stays as it is after a login, as after a wrong password. It ignores a change during its own submit. */
const sendsAtChange = (submit: string) => (action: string) =>
  `${loginForm(action)}<script>
    const [form] = document.forms;
    let submitting = false;
    $('password').onchange = () =>
      submitting || setTimeout(() => { submitting = true; ${submit}; submitting = false; });
    form.onsubmit = (event) => {
      event.preventDefault();
      fetch(form.action, { method: 'POST', body: new URLSearchParams(new FormData(form)) });
    };</script>`;

test.for([
  ['its form', 'form.requestSubmit()'],
  ['a click on its button', "$('submit').click()"],
])('a page that keeps sending the login by %s is stopped, until the member presses', async ([, submit]) => {
  const login = await openFilled(member, tab, { page: sendsAtChange(submit) });
  const sent = () => login.attempts.map(({ password }) => password);
  await expect.poll(() => noticeOf(tab)).toContain('again and again');
  await expect.poll(sent).toEqual([MARKER, MARKER]);
  expect(await valueOf(tab)).not.toContain(MARKER);

  await tab.evaluate(() => ($('password').onchange = null));
  await tab.click('#submit');
  await expect.poll(sent).toEqual([MARKER, MARKER, MARKER]);
  await expect.poll(() => valueOf(tab)).not.toContain(MARKER);
  await tab.evaluate(submit);
  await expect.poll(sent).toHaveLength(4);
});
