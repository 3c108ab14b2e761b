// An organisation with device binding, and an independent look at what its server holds.
import { Decrypter } from 'age-encryption';
import { onTestFinished } from 'vitest';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { findInOrganization } from '../../../src/core/audit/findings.ts';
import { digestOf, previewOf } from '../../../src/core/audit/plan/preview.ts';
import { type MemberOptions, seedMember, signIn } from '../../harness/member.ts';
import { type Background, startBackground } from '../../harness/node-background.ts';
import { liveUrl } from '../../harness/servers.ts';
import { register } from '../../sandbox/client.ts';
import { startServer } from '../../sandbox/server/index.ts';

/** The age file in a decrypted item's fields. '' when it has none. */
export const fileOf = ({ fields }) =>
  (fields ?? [])
    .filter(({ name }) => name?.startsWith('keyveil-bound'))
    .map(({ value }) => value)
    .join('');

/** Null when the identity does not open it. */
export async function openFile(file: string, identity: string | CryptoKey) {
  const decrypter = new Decrypter();
  decrypter.addIdentity(identity);
  return decrypter.decrypt(Buffer.from(file, 'base64'), 'text').then(JSON.parse, () => null);
}

/** What must be equal after binding and unbinding. */
export const contentOf = ({
  name,
  notes,
  login: { uri: _first, ...login },
  fields,
  passwordHistory,
  reprompt,
}) => ({
  name,
  notes,
  login,
  fields: fields ?? [],
  passwordHistory: passwordHistory ?? [],
  reprompt,
});

export async function boundOrganization(options: MemberOptions & { kind?: 'bitwarden' } = {}) {
  const sandbox = liveUrl ? undefined : await startServer({ kind: options.kind });
  const url = liveUrl ?? sandbox!.url;
  sandbox?.silenceHub();
  const seeded = await seedMember(url, options);
  const organizationId = seeded.organization.id;
  const started: Background[] = [];

  /** A profile of its own, signed in. `admin` sends as the admin page, about this organisation. */
  async function device(account, policy?) {
    const keyveil = await startBackground({ policy });
    started.push(keyveil);
    await signIn(keyveil, account);
    const page = keyveil.from('admin');
    const admin = (type: string, input = {}) => page.send(type, { organizationId, ...input });
    const keyOf = (answer) => (answer.ok ? 'allowed' : answer.problem.key);
    const snapshot = () => admin('admin.organization');
    return {
      ...keyveil,
      admin,
      snapshot,
      sync: () => keyveil.send('vault.sync'),
      code: async (): Promise<string> => (await keyveil.send('binding.device')).code,
      outcome: async (type: string, input = {}) => keyOf(await keyveil.sendRaw(type, input)),
      adminOutcome: async (type: string, input = {}) =>
        keyOf(await page.sendRaw(type, { organizationId, ...input })),
      reveal: (id: string, path = 'login.password') => keyveil.send('item.reveal', { id, path }),
      async bind(...ids: string[]) {
        const logins = (await snapshot()).items.filter(({ id }) => ids.includes(id));
        return admin('binding.bind', { logins });
      },
      async edit(id: string, changes: object) {
        await keyveil.send('vault.sync');
        const { item } = await keyveil.send('edit.open', { kind: 'edit', id });
        return keyOf(await keyveil.sendRaw('edit.save', { id, revision: item.revision, changes }));
      },
    };
  }

  const owner = await device(seeded.owner);
  const recoveryKey: string = await owner.admin('binding.makeKey');
  await owner.admin('binding.turnOn', { recoveryKey });

  async function approvedDevice(account) {
    const approved = await device(account);
    await owner.admin('binding.approve', { code: await approved.code() });
    await approved.sync();
    return approved;
  }

  return {
    ...seeded,
    url,
    sandbox,
    recoveryKey,
    /** The Owner's device, which turned binding on. */
    first: owner,
    device,
    approvedDevice,
    async addMember(memberOptions = {}) {
      const account = await register(url, { email: `${crypto.randomUUID()}@example.com` });
      return { account, id: await seeded.organization.addMember(account, memberOptions) };
    },
    /** Saves an item as another client would: `change` gets the stored one, with its ciphertext. */
    async tamper(id: string, change: (cipher) => void, account = seeded.owner) {
      const cipher = await account.cipher(id);
      change(cipher);
      const { data: _data, attachments: _attachments, ...body } = cipher;
      await account.request('PUT', `/api/ciphers/${id}`, { ...body, encryptedFor: await account.userId() });
    },
    async close() {
      await Promise.all(started.map((each) => each.close()));
      await sandbox?.close();
    },
  };
}

export type BoundOrganization = Awaited<ReturnType<typeof boundOrganization>>;

/** For one test: the member can edit one login, which is bound. */
export async function withBoundLogin(options = {}) {
  const items = { mail: { password: 'first-password', uris: ['https://mail.example/'] } };
  const company = await boundOrganization({ collections: { Open: 'Edit' }, items, ...options });
  onTestFinished(company.close);
  const id = company.ids.mail;
  await company.first.bind(id);
  const notes = async () =>
    (await company.owner.items()).filter(({ name }) => name === 'Keyveil device record');
  return {
    ...company,
    id,
    notes,
    password: { id, path: 'login.password' },
    kinds: async () =>
      findInOrganization(buildEngine(await company.first.snapshot())).map(({ kind }) => kind),
    deviceOf: async (code: string) =>
      (await company.first.snapshot()).binding.devices.find(
        (each) => code.startsWith(each.recipient) && !each.withdrawn,
      ).id,
    async save(change) {
      const previewed = digestOf(previewOf(await company.first.snapshot(), [change]));
      return company.first.adminOutcome('manage.save', { change, previewed });
    },
  };
}
