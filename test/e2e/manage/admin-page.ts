import type { Screen } from '../../harness/screen.ts';
import type { Account } from '../../sandbox/client.ts';

export async function finish(admin: Screen, verb = 'Save'): Promise<void> {
  await admin.click(verb);
  await admin.waitUntilGone('dialog');
}

/** The open preview: for each member's e-mail, each named item and what they would have of it. */
export async function readPreview(admin: Screen): Promise<Record<string, Record<string, string>>> {
  const pane = await admin.find('region', 'What this changes');
  return pane.evaluate((section) => {
    const outcomes = { 'Gains sight': 'see', hidden: 'fill', 'can still fill': 'fill', Loses: 'none' };
    const namesIn = (shift: Element) => {
      const words = shift.querySelector('.badge')!.textContent!;
      const [, outcome] = Object.entries(outcomes).find(([mark]) => words.includes(mark))!;
      return [...shift.querySelectorAll('bdi')].map((name) => [name.textContent, outcome]);
    };
    return Object.fromEntries(
      [...section.querySelectorAll(':scope > ul > li')].map((entry) => [
        [...entry.querySelectorAll('.admin-label bdi')].at(-1)!.textContent,
        Object.fromEntries([...entry.querySelectorAll('.manage-shift')].flatMap(namesIn)),
      ]),
    );
  });
}

/** Runs `change`, and gives what it did to the account's own sync, in the terms of `readPreview`. */
export async function effectOn(
  account: Account,
  change: () => Promise<unknown>,
): Promise<Record<string, string>> {
  const sight = async () =>
    new Map((await account.items()).map((item) => [item.name, item.viewPassword ? 'see' : 'fill']));
  const before = await sight();
  await change();
  const after = await sight();
  const changed = [...before.keys(), ...after.keys()].filter((name) => before.get(name) !== after.get(name));
  return Object.fromEntries(changed.map((name) => [name, after.get(name) ?? 'none']));
}
