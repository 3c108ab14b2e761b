import { describe, expect, test } from 'vitest';
import { createApi } from '../../../src/core/server/api.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { officialReply, startScripted } from './scripted.ts';

const server = await startScripted();
const fine = { body: { fine: true } };

function connect(signal = new AbortController().signal) {
  const backOffs = new Map();
  let renewals = 0;
  const api = createApi({
    endpoints: { api: `${server.url}/api`, events: `${server.url}/events` },
    tokens: { current: async () => `token-${renewals}`, replace: async () => `token-${++renewals}` },
    backOffs: {
      read: async (name) => backOffs.get(name),
      write: async (name, value) => void backOffs.set(name, value),
    },
    signal,
  });
  return { backOffs, request: api.request, get: (options?) => api.request('GET', '/sync', options) };
}

test('keys come back in camelCase at every depth, and an empty reply as null', async () => {
  server.answers({ body: '{"Profile":{"Id":"A","Lists":[{"Name":null}]},"key":1,"Key":2}' }, { body: '' });
  const { get } = connect();
  expect(await get()).toEqual({ profile: { id: 'A', lists: [{ name: null }] }, key: 1 });
  expect(await get()).toBeNull();
});

test.each([
  ['truncated JSON', { body: '{"ciphers":[' }, 'server_malformed'],
  ["a proxy's page", { body: '<!doctype html><h1>Sign in to the network</h1>' }, 'server_malformed'],
  ['endless nesting', { body: '['.repeat(100_000) + ']'.repeat(100_000) }, 'server_malformed'],
  ["a proxy's refusal", { status: 403, body: '<h1>Forbidden</h1>' }, 'server_proxy'],
  ['a dropped connection', ({ response }) => (response.destroy(), 'handled'), 'server_unreachable'],
  [
    'half a body',
    ({ response }) => (
      response.writeHead(200, { 'Content-Length': 99 }).write('{', () => response.destroy()),
      'handled'
    ),
    'server_cutOff',
  ],
])('%s has its own problem', async (_fault, reply, key) => {
  server.answers(reply);
  await expect(connect().get()).rejects.toMatchObject({ key });
});

test("a refusal carries the server's most exact words", async () => {
  server.answers(officialReply('invalidModel'));
  await expect(connect().get()).rejects.toMatchObject({
    status: 400,
    serverMessage: 'The Name field is required.',
  });
});

test.each([
  ['no reply', () => 'handled'],
  ['a body that stops', ({ response }) => (response.write('{'), 'handled')],
])('%s times out', async (_fault, reply) => {
  server.answers(reply);
  await expect(connect().get({ timeoutMs: 100 })).rejects.toMatchObject({
    key: 'server_timedOut',
    status: null,
  });
});

test('locking ends a request with its own reason', async () => {
  const lifetime = new AbortController();
  server.answers(() => (lifetime.abort(new Error('locked')), 'handled'));
  await expect(connect(lifetime.signal).get()).rejects.toThrow('locked');
});

test('a reply announced as over 300 MB is refused unread', async () => {
  server.answers(
    ({ response }) => (response.writeHead(200, { 'Content-Length': 300_000_001 }).write('{'), 'handled'),
  );
  const refusal = { key: 'server_tooLarge', params: { megabytes: 300 } };
  await expect(connect().get({ timeoutMs: 5000 })).rejects.toMatchObject(refusal);
});

test('a reply that grows past the limit is refused', async () => {
  server.answers(({ response }) => (response.write(`"${'x'.repeat(5000)}`), response.end('"'), 'handled'));
  await expect(connect().get({ maxBytes: 4000 })).rejects.toMatchObject({ key: 'server_tooLarge' });
});

test('a redirect is not followed', async () => {
  const elsewhere = await startServer();
  server.answers({ status: 307, headers: { Location: `${elsewhere.url}/api/config` } });
  const outcome = await connect()
    .request('POST', '/ciphers', { body: {} })
    .catch((error) => error);
  await elsewhere.close();
  expect(elsewhere.requests).toEqual([]);
  expect(outcome.key).toBe('server_redirects');
});

test('a 401 is tried once more with a fresh token, and is then a refusal', async () => {
  server.answers(({ headers }) => (headers.authorization === 'Bearer token-1' ? fine : { status: 401 }));
  expect(await connect().get()).toEqual(fine.body);
  server.answers({ status: 401, body: { message: 'You need to be Admin or Owner', object: 'error' } });
  await expect(connect().get()).rejects.toMatchObject({ key: 'server_refusedBecause', status: 401 });
  expect(server.requests).toHaveLength(4);
});

test.each([
  [
    'Vaultwarden',
    { status: 401, body: { error: { code: 401, reason: 'Unauthorized', description: '' } } },
    401,
  ],
  ['the official server', { status: 401, body: '', headers: { 'WWW-Authenticate': 'Bearer' } }, 401],
  ['the official server', { status: 403, body: '' }, 403],
  ['a proxy', { status: 401, body: '' }, null],
  ['a proxy', { status: 403, body: '<h1>Forbidden</h1>' }, null],
])('a refusal by %s has the status that callers act on (%#)', async (_who, reply, status) => {
  server.answers(reply);
  await expect(connect().request('GET', '/organizations/1/users')).rejects.toMatchObject({
    key: status ? 'server_refused' : 'server_proxy',
    status,
  });
});

describe('back-off', () => {
  test('a read is tried again after growing waits, and success resets them', async () => {
    const { get, backOffs } = connect();
    const waits = [];
    let previous = Date.now();
    const noting = (reply) => () => {
      if (backOffs.get('api'))
        waits.push([backOffs.get('api').until - previous, Date.now() - backOffs.get('api').until]);
      previous = Date.now();
      return reply;
    };
    server.answers(noting({ status: 502 }), noting({ status: 503 }), noting(fine));
    expect(await get()).toEqual(fine.body);
    expect(waits.map(([wait, late], turn) => wait >= 299 * 2 ** turn && late > -5)).toEqual([true, true]);
    expect(backOffs.get('api')).toBeUndefined();
  });

  test.each([
    [429, 'fulfilled'],
    [500, 'fulfilled'],
    [503, 'rejected'],
  ])('after a wait that comes with %i, a request to another path is %s', async (status, outcome) => {
    server.answers({ status, headers: { 'Retry-After': '60' } }, fine);
    const { get, request } = connect();
    const invite = () => request('POST', '/organizations/1/users/invite', { body: {} });
    await expect(invite()).rejects.toMatchObject({ key: 'server_wait' });
    expect(await Promise.allSettled([get()])).toMatchObject([{ status: outcome }]);
    await expect(invite()).rejects.toMatchObject({ key: 'server_wait' });
  });

  test('three failures are reported', async () => {
    server.answers({ status: 503, headers: { 'Retry-After': '0' } });
    await expect(connect().get()).rejects.toMatchObject({ key: 'server_failed', status: 503 });
    expect(server.requests).toHaveLength(3);
  });

  test('a write that met a 5xx is not repeated', async () => {
    server.answers({ status: 500 }, fine);
    await expect(connect().request('POST', '/ciphers', { body: {} })).rejects.toMatchObject({ status: 500 });
    expect(server.requests).toHaveLength(1);
  });

  test.each([
    ['seconds', () => '600'],
    ['a date', () => new Date(Date.now() + 600_000).toUTCString()],
  ])('Retry-After in %s keeps later requests from that path alone', async (_form, header) => {
    server.answers({ status: 429, headers: { 'Retry-After': header() } }, fine);
    const { get, request } = connect();
    await expect(get()).rejects.toMatchObject({ key: 'server_wait', status: 429 });
    await expect(get()).rejects.toMatchObject({ key: 'server_wait' });
    expect(server.requests).toHaveLength(1);
    expect(await request('POST', '/collect', { service: 'events', body: [] })).toEqual(fine.body);
  });
});
