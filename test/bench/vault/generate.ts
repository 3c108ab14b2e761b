import { randomUUID } from 'node:crypto';
import { createOrganization, encryptItem, register } from '../../sandbox/client.ts';
import { PUSH } from '../../sandbox/server/hub.ts';

const WORDS =
  'Admin Billing Cloud Deploy Edge Finance Gateway Helpdesk Intranet Jobs Keys Ledger Mail Network Orders Payroll'.split(
    ' ',
  );
const COLLECTIONS = 20;
const DATE = '2026-03-01T09:00:00.000Z';

/** The page that the benchmark matches. Three items of every vault are saved for it. */
export const MATCHED_HOST = 'matched.example';

function plainItem(at, itemKey) {
  const name = `${WORDS[at % 16]} ${WORDS[(at >> 4) % 16].toLowerCase()} ${(at * 7919) % 100_003}`;
  const host = at < 3 ? MATCHED_HOST : `app.vendor-${at}.example`;
  return {
    name,
    username: `user-${at}@example.com`,
    password: randomUUID(),
    uris: [`https://${host}/login`],
    itemKey,
  };
}

/** A member with 20 collections, half of them restricted, whose sync the sandbox answers with generated logins. */
export async function seedBench(servers) {
  const organization = await createOrganization(
    await register(servers.url, { email: 'owner@example.com' }),
    'Bench',
  );
  const member = await register(servers.url, { email: 'member@example.com' });
  const memberId = await organization.addMember(member);
  const collections = [];
  for (let at = 0; at < COLLECTIONS; at++) {
    const members = { [memberId]: at % 2 ? 'Edit' : 'ViewHidden' };
    collections.push(await organization.createCollection(`Collection ${at}`, { members }));
  }
  await organization.createItem({ name: 'Shape' }, [collections[0]]);
  const honest = await member.sync();

  const cipherAt = (at, itemKeys) => ({
    ...honest.ciphers[0],
    ...encryptItem(plainItem(at, itemKeys), organization.key),
    id: randomUUID(),
    collectionIds: [collections[at % COLLECTIONS]],
    edit: at % 2 === 1,
    viewPassword: at % 2 === 1,
    creationDate: DATE,
    revisionDate: DATE,
  });

  let reply, body, changedAt;
  function publish() {
    body = Buffer.from(JSON.stringify(reply));
    // So long ago that no measure waits for the change to settle.
    changedAt = Date.now() - 60_000;
  }

  const traffic = [];
  servers.sandbox.intercept(({ path, response }) => {
    const seen = { path, at: Date.now(), bytes: 0 };
    traffic.push(seen);
    response.on('finish', () => (seen.bytes = response.getHeader('Content-Length')));
    if (!reply) return;
    if (path === '/api/sync') return { body };
    if (path === '/api/accounts/revision-date') return { body: changedAt };
    if (path === `/api/ciphers/${reply.ciphers[5].id}/details`) return { body: reply.ciphers[5] };
  });
  return {
    member,
    /** Each request, with its time and the size of its reply. */
    traffic,
    body: () => body,
    generate(size, itemKeys) {
      reply = { ...honest, ciphers: Array.from({ length: size }, (_, at) => cipherAt(at, itemKeys)) };
      publish();
    },
    changeOne() {
      const { id, key } = reply.ciphers[5];
      reply.ciphers[5] = { ...cipherAt(5, Boolean(key)), id, revisionDate: new Date().toISOString() };
      publish();
      servers.sandbox.push(honest.profile.id, PUSH.itemUpdated, { Id: id });
    },
  };
}
