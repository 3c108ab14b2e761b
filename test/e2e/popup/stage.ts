import { launch } from '../../harness/launch.ts';
import type { Screen } from '../../harness/screen.ts';
import { startEmptyWorld } from '../../harness/world.ts';
import { createOrganization, type GrantName, type PlainItem, register } from '../../sandbox/client.ts';

export const GRANTS = ['ViewHidden', 'View', 'EditHidden', 'Edit', 'Manage'] as const;
export const SECRET = 'marker-Zq81-secret';

/** A login with every kind of secret, and every member that a careless save would lose. */
export const richLogin = (name: string): PlainItem => ({
  name,
  username: 'desk@example.com',
  password: SECRET,
  totp: 'JBSWY3DPEHPK3PXP',
  uris: ['https://desk.example/login'],
  notes: 'first notes',
  fields: [
    { type: 0, name: 'Account', value: '4471' },
    { type: 1, name: 'PIN', value: `${SECRET}-pin` },
    { type: 3, name: 'passwd', linkedId: 101 },
    { type: 3, name: 'user', linkedId: 100 },
  ],
  history: [`${SECRET}-old`],
  passkeys: [
    {
      credentialId: '6c2d5f0e-1d0b-4c57-9d5e-0a6f4d1f3b21',
      keyType: 'public-key',
      keyAlgorithm: 'ECDSA',
      keyCurve: 'P-256',
      keyValue: `${SECRET}-passkey`,
      rpId: 'desk.example',
      userName: 'desk',
      counter: '0',
      discoverable: 'true',
    },
  ],
  itemKey: true,
});

/** The ciphertext that a restricted member's save must leave byte for byte as it was. */
export function secretsOf({ key, login, fields, passwordHistory }) {
  const { password, totp, fido2Credentials, uris } = login;
  const locked = fields.filter(({ type, linkedId }) => type === 1 || linkedId === 101);
  return { key, password, totp, fido2Credentials, uris, locked, passwordHistory };
}

/** One signed-in member, who holds each of the five grants on a collection of that name. */
export async function startStage() {
  const [world, keyveil] = await Promise.all([startEmptyWorld(), launch()]);
  const close = () => Promise.all([keyveil.close(), world.close()]);
  try {
    const owner = await register(world.url, { email: `owner.${world.tag}@example.com` });
    const member = await register(world.url, { email: `member.${world.tag}@example.com` });
    const organization = await createOrganization(owner, 'Example Ltd');
    const collections = {} as Record<GrantName, string>;
    for (const grant of GRANTS) collections[grant] = await organization.createCollection(grant);
    const grants = Object.fromEntries(GRANTS.map((grant) => [collections[grant], grant]));
    const memberId = await organization.addMember(member, { grants });
    const signedIn = await keyveil.signIn(world.url, member);
    const stage = { world, keyveil, owner, member, memberId, organization, collections, grants, close };

    /** Hand-made messages come from this popup, which stays on its first screen. */
    const raw = signedIn.sendRaw;
    async function sync() {
      const answer = await raw('vault.sync');
      if (!answer.ok) throw new Error(`The sync failed: ${JSON.stringify(answer.problem)}`);
    }
    let open: Screen | undefined;

    return {
      ...stage,
      raw,
      sync,
      /** Puts the item in the collection of that grant, and syncs. */
      async add(grant: GrantName, item: PlainItem) {
        const id = await organization.createItem(item, [collections[grant]]);
        await sync();
        return id;
      },
      /** The popup as it is when newly opened. With a name, it shows that item. */
      async popup(name?: string) {
        if (open && !open.page.isClosed()) await open.reload();
        else open = await keyveil.popup();
        if (name) await open.click(`Open ${name}`);
        return open;
      },
      /** The key of the refusal, or 'allowed'. */
      async outcome(type: string, input: unknown) {
        const answer = await raw(type, input);
        return answer.ok ? 'allowed' : answer.problem.key;
      },
    };
  } catch (error) {
    await close();
    throw error;
  }
}

export type Stage = Awaited<ReturnType<typeof startStage>>;

export async function valueOf(screen: Screen, label: string): Promise<string> {
  return (await screen.find('textbox', label)).evaluate((input) => input.value);
}

/** The markup, and what the inputs hold. */
export function everythingIn(screen: Screen): Promise<string> {
  return screen.page.evaluate(
    () =>
      document.documentElement.outerHTML +
      [...document.querySelectorAll('input, textarea')].map((input) => input.value),
  );
}
