// @also live
// Two admins work on the same logins at once, and their workers are killed in mid-request. `npm test` tries a seeded
// few requests; the full run and a live server try each, on 200 logins. The server has then carried the request out.
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { liveUrl } from '../../harness/servers.ts';
import { type BoundOrganization, boundOrganization, contentOf, fileOf, openFile } from './binding.ts';

const SEED = Number(process.env.KEYVEIL_SEED ?? 18);
const EVERY_REQUEST = Boolean(process.env.KEYVEIL_FULL || liveUrl);
const LOGINS = EVERY_REQUEST ? 200 : 20;

let state = SEED;
const random = (below: number) => (state = (state * 48_271) % 2_147_483_647) % below;

let company: BoundOrganization;
let admins: (Awaited<ReturnType<BoundOrganization['device']>> & { userId: string })[];
let originals: Map<string, ReturnType<typeof contentOf>>;
/** By user id: each of that admin's requests goes through it. */
const traps = new Map<string, (request: string, send: () => Promise<Response>) => Promise<Response>>();
const killedAt = new Set<string>();

const logins = async () => (await company.owner.items()).filter(({ type }) => type === 1);

beforeAll(async () => {
  company = await boundOrganization();
  await company.organization.importItems(
    Array.from({ length: LOGINS }, (_, at) => ({
      name: `Login ${at}`,
      password: `password-${at}`,
      totp: at % 2 ? 'JBSWY3DPEHPK3PXP' : undefined,
      uris: [`https://site${at}.example/`],
      fields: [
        { type: 1, name: 'PIN', value: `pin-${at}` },
        { name: 'Branch', value: 'Utrecht' },
      ].slice(at % 3),
      history: Array.from({ length: at % 4 }, (_old, age) => `old-${at}-${age}`),
      itemKey: at % 5 === 0,
      collectionIds: [company.collections.Restricted],
    })),
  );
  originals = new Map((await logins()).map((item) => [item.id, contentOf(item)]));
  admins = [];
  for (let at = 0; at < 2; at++) {
    const { account } = await company.addMember({ role: 'admin' });
    admins.push({ ...(await company.approvedDevice(account)), userId: await account.userId() });
  }
  for (const each of [company.first, ...admins]) await each.send('settings.set', { lockAfterMinutes: null });
  const realFetch = fetch;
  vi.stubGlobal('fetch', (url, init) => {
    const claims = new Headers(init?.headers).get('Authorization')?.split('.')[1];
    const trap = claims && traps.get(JSON.parse(Buffer.from(claims, 'base64url').toString()).sub);
    const send = () => realFetch(url, init);
    const path = new URL(url).pathname.replaceAll(/[\da-f-]{36}/g, ':id');
    return trap ? trap(`${init.method} ${path}`, send) : send();
  });
});
afterAll(async () => {
  vi.unstubAllGlobals();
  await company?.close();
});

/** Sends the message, and kills the worker at its request of that number. */
function runUntil(
  admin: (typeof admins)[number],
  type: string,
  input: object,
  request: number,
  carriedOut: boolean,
) {
  const { promise, resolve } = Promise.withResolvers<void>();
  let count = 0;
  traps.set(admin.userId, async (name, send) => {
    if (++count !== request) return send();
    if (carriedOut) await send().then((reply) => reply.arrayBuffer());
    killedAt.add(name);
    resolve(admin.stopWorker());
    return new Promise(() => {});
  });
  return Promise.race([promise, admin.adminOutcome(type, input)]).finally(() => traps.delete(admin.userId));
}

const checked = new Set<string>();

/** Each login has all its secrets: in the item, or in a file that the recovery key opens. */
async function expectNothingLost(): Promise<void> {
  const items = await logins();
  expect(items).toHaveLength(LOGINS);
  for (const item of items.filter(({ id, revisionDate }) => !checked.has(id + revisionDate))) {
    checked.add(item.id + item.revisionDate);
    const { login, fields, passwordHistory } = originals.get(item.id)!;
    if (!fileOf(item)) expect(contentOf(item)).toEqual(originals.get(item.id));
    else
      expect(await openFile(fileOf(item), company.recoveryKey)).toMatchObject({
        password: login.password,
        totp: login.totp,
        fields: fields.filter(({ type }) => type === 1),
        history: passwordHistory,
      });
  }
}

/** The requests up to `last`, by which the job repeats itself. */
function killPoints(last: number): number[] {
  return Array.from({ length: EVERY_REQUEST ? last : 3 }, (_, at) => 1 + (EVERY_REQUEST ? at : random(last)));
}

async function killEach(last: number, prepare: () => Promise<[string, object][]>): Promise<void> {
  for (const request of killPoints(last)) {
    const [one, other] = random(2) ? admins : admins.toReversed();
    const [first, second] = await prepare();
    await Promise.all([
      runUntil(one, ...first, request, true),
      runUntil(other, ...second, 1 + random(last), random(2) === 1),
    ]);
    await expectNothingLost();
  }
}

const outlines = async () => (await company.first.snapshot()).items;

test(`binding, key replacement and unbinding lose nothing when killed, and a second run finishes (seed ${SEED})`, async () => {
  const unbound = async () =>
    (await outlines()).filter(({ binding }) => !binding || binding.state === 'unfinished');
  await killEach(12, async () => Array(2).fill(['binding.bind', { logins: await unbound() }]));
  const rest = await unbound();
  await Promise.all([
    admins[0].admin('binding.bind', { logins: rest }),
    admins[1].admin('binding.bind', { logins: rest.toReversed() }),
  ]);
  await expectNothingLost();
  expect(JSON.stringify(await logins())).not.toMatch(/password-\d|pin-\d|old-\d|JBSWY3DP/);

  async function withdrawal(): Promise<[string, object]> {
    await company.first.admin('binding.approveFleetKey', {
      fleetKey: await company.first.admin('binding.makeKey'),
    });
    const { devices } = (await company.first.snapshot()).binding;
    const newest = devices.sort((one, other) => one.approved.at.localeCompare(other.approved.at)).at(-1);
    return ['binding.withdraw', { deviceId: newest.id }];
  }
  await killEach(48, async () => [
    await withdrawal(),
    random(3) === 0 ? await withdrawal() : ['binding.finish', {}],
  ]);
  expect((await admins[random(2)].admin('binding.finish')).failed).toEqual([]);
  await expectNothingLost();
  const { binding, items } = await company.first.snapshot();
  expect(binding).toMatchObject({ fault: null, keyDue: false, withoutKey: 0 });
  expect(items.filter((item) => item.binding.state !== 'exposed' || item.binding.oldKey)).toEqual([]);

  const bound = async () => (await logins()).filter(fileOf).map(({ id }) => id);
  await killEach(9, async () => Array(2).fill(['binding.unbind', { ids: await bound() }]));
  await admins[random(2)].admin('binding.unbind', { ids: await bound() });
  expect(new Map((await logins()).map((item) => [item.id, contentOf(item)]))).toEqual(originals);

  const writes = ['PUT /api/ciphers/:id', 'POST /api/ciphers/create', 'DELETE /api/ciphers/:id'];
  if (EVERY_REQUEST) expect([...killedAt]).toEqual(expect.arrayContaining(writes));
}, 1_800_000);

test('a job stops when it is told to, between two logins', async () => {
  const ids = [];
  for (const name of ['a', 'b', 'c']) ids.push(await company.addItem({ name, password: name }));
  const [admin] = admins;
  traps.set(admin.userId, async (name, send) => {
    if (name.startsWith('PUT')) await admin.admin('binding.stop');
    return send();
  });
  const progress = await admin.bind(...ids).finally(() => traps.clear());
  const states = (await outlines()).filter(({ id }) => ids.includes(id)).map((item) => item.binding?.state);
  for (const id of ids) await company.owner.destroyItem(id);
  expect([progress, states]).toEqual([{ total: 3, done: 1, failed: [] }, ['exposed', undefined, undefined]]);
});
