import type { Keyveil } from '../../harness/launch.ts';
import { signIn } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import type { Account } from '../../sandbox/client.ts';

export const VIEWS = [
  'Overview',
  'Matrix',
  'Items',
  'View as member',
  'Roles',
  'Findings',
  'Leavers',
  'Expectations',
  'Migration',
];

export type AdminPage = Awaited<ReturnType<typeof openAdmin>>;

/** Opens admin.html as the active tab. */
export async function openAdmin(keyveil: Keyveil) {
  const screen = await keyveil.open('admin.html');
  const { page } = screen;
  // Keys and dialogs need the tab in front.
  await page.bringToFront();

  async function send(type: string, input?: unknown) {
    const answer = await screen.sendRaw(type, input);
    if (!answer.ok) throw new Error(`${type} was refused: ${JSON.stringify(answer.problem)}`);
    return answer.value;
  }
  const forgetTab = () => page.evaluate(() => history.replaceState(null, '', location.pathname));

  return {
    ...screen,
    send,
    /** Signs out whoever is signed in, which also takes the page back to its first view. */
    async signInAs(account: Account) {
      await send('account.signOut');
      await screen.find('button', 'Sign in');
      await forgetTab();
      await signIn({ send, sendRaw: screen.sendRaw }, account);
      await screen.find('button', 'Refresh');
    },
    /** The page as it is when newly opened. */
    reopen: () => forgetTab().then(screen.reload),
    view: (name: string) => screen.click(new RegExp(`^${name}`), 'tab'),
    /** Selects the first entry that a search of the list finds. */
    pick: (what: 'a member' | 'an item', name: string) => screen.type(`Find ${what}`, name),
    /** The text of the file that a button saves. */
    async save(button: string): Promise<string> {
      await page.evaluate(() => {
        Reflect.deleteProperty(window, 'saved');
        // Takes the file where the page hands it to the browser, so that none lands in the user's folder.
        HTMLAnchorElement.prototype.click = () => {};
        URL.createObjectURL = (file) => String(Reflect.set(window, 'saved', (file as Blob).text()));
      });
      await screen.click(button);
      return until('a file', () => page.evaluate(() => Reflect.get(window, 'saved')));
    },
    async importFile(bytes: Buffer) {
      const input = await page.waitForSelector('input[type=file]');
      await input!.evaluate(
        (chooser, content) => {
          const chosen = new DataTransfer();
          chosen.items.add(new File([new Uint8Array(content)], 'rules.json'));
          chooser.files = chosen.files;
          chooser.dispatchEvent(new Event('change'));
        },
        [...bytes],
      );
    },
    /** The rows of the tables, or of the matrix, with their cells joined by " | ". */
    rows: (within = '[role=tabpanel]') =>
      page.$$eval(`${within} :is(tbody tr, [role=row])`, (rows) =>
        rows.map((row) =>
          [...row.children]
            .map((cell) => (cell as HTMLElement).innerText.replace(/\s+/g, ' ').trim())
            .join(' | '),
        ),
      ),
  };
}
