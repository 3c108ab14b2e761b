import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findDecoy, resemblesLogin } from '../../../src/core/swap/swap.ts';
import { makeDecoy } from '../../../src/core/swap/decoy.ts';
import { fieldsOf } from '../../sandbox/sites/login.ts';

const DECOY = 'aB3*Zq8LmN0pRsT5uVwX';
const URL_ = 'https://site.example/login';
const FORM = 'application/x-www-form-urlencoded';
const JSON_TYPE = 'application/json';

const request = (type: string, body: string, headers = {}) => ({
  url: URL_,
  body,
  headers: { 'content-type': type, ...headers },
});
const part = (name: string, value: string, extra = '') =>
  `--edge\r\nContent-Disposition: form-data; name="${name}"${extra}\r\n\r\n${value}\r\n`;
const multipart = (parts: string, type = 'multipart/form-data; boundary=edge') =>
  request(type, `${parts}--edge--\r\n`);
const basic = (credentials: string) => request('', '', { authorization: `Basic ${btoa(credentials)}` });
const verdict = (outgoing, decoy = DECOY) => findDecoy(outgoing, decoy, [])?.refusal;

test.for([
  ['urlencoded', request(FORM, `username=ada&password=${encodeURIComponent(DECOY).replace('*', '%2A')}`)],
  ['JSON', request(JSON_TYPE, JSON.stringify({ username: 'ada', password: DECOY }))],
  ['multipart', multipart(part('username', 'ada') + part('password', DECOY))],
  ['Basic', basic(`ada:${DECOY}`)],
] as const)('a server reads any password from a swapped %s request', async ([, outgoing]) => {
  const passwords = fc.oneof(
    fc.string({ unit: 'grapheme', minLength: 1 }),
    fc.constantFrom("$&$'", '"\\', 'a+b %41'),
  );
  const property = fc.asyncProperty(passwords, async (password) => {
    const { headers, body } = findDecoy(outgoing, DECOY, []).swap(password);
    const read = await fieldsOf({
      method: 'POST',
      url: new URL(URL_),
      headers,
      body: Buffer.from(body, 'latin1'),
    });
    expect(read).toEqual({ username: 'ada', password });
  });
  await fc.assert(property, { seed: 9 });
});

test('every other byte stays as it was', () => {
  const body = `{ "id":12345678901234567890, "n":"\xc3\xa9\\u00e9",\n"password" : "${DECOY}" }`;
  expect(findDecoy(request('text/plain', body), DECOY, []).swap('x').body).toBe(body.replace(DECOY, 'x'));
});

test.for([
  ...[
    'user[password]',
    'ctl00$Main$txtPassword',
    'j_password',
    'pw',
    'p',
    'passwd',
    'wachtwoord',
    'pin2',
  ].map((name) => request(FORM, `${encodeURIComponent(name)}=${DECOY}`)),
  request(JSON_TYPE, JSON.stringify({ variables: { input: { secret: DECOY } } })),
  request(JSON_TYPE, JSON.stringify({ credentials: [{ type: 'password', value: DECOY }] })),
  request(FORM, JSON.stringify({ password: DECOY })),
])('a password field is known in $body', (outgoing) => {
  expect(findDecoy(outgoing, DECOY, [])).toHaveProperty('swap');
});

describe('an argument by position', () => {
  const call = (body: unknown, url = 'https://site.example/rpc') =>
    findDecoy({ ...request(JSON_TYPE, JSON.stringify(body)), url }, DECOY, [], 'ada');

  test.for([
    [{ method: 'auth.login', params: [DECOY], id: 1 }],
    [{ method: 'signIn', params: ['tenant', 'ada', DECOY, true] }],
    [[{ action: 'Session', method: 'authenticate', data: ['ada', DECOY] }]],
    [['ada', DECOY], URL_],
  ])('is the password in %j', ([body, url]) => {
    expect(call(body, url).swap('x').body).toBe(JSON.stringify(body).replace(DECOY, 'x'));
  });

  test.for([
    [{ method: 'core.set_label', params: [DECOY] }, URL_],
    [{ method: 'user.setLogin', params: [DECOY] }],
    [{ method: 'login', params: [DECOY, ''] }],
    [{ method: 'login', params: ['ada', DECOY, 'typed as the password'] }],
    [{ method: 'login', params: ['ada', 'typed as the password', DECOY] }],
    [['ada', DECOY]],
  ])('is not the password in %j', ([body, url]) => {
    expect(call(body, url).refusal).toBe('fill_sealedMisplaced');
  });
});

describe('the password is held back', () => {
  test.for(['username', 'q', 'description', 'password_hint', 'password[note]', 'passport'])(
    'from the field %s',
    (name) => {
      expect(verdict(request(FORM, `${name}=${DECOY}`))).toBe('fill_sealedWrongField');
    },
  );

  test.for([
    ['part of a value', request(FORM, `password=x${DECOY}`)],
    ['a JSON key', request(JSON_TYPE, JSON.stringify({ [DECOY]: 1 }))],
    ['a Basic username', basic(`${DECOY}:x`)],
    ['another header', request('', '', { 'x-password': DECOY })],
    ['a file', multipart(part('password', DECOY, '; filename="a.txt"'))],
    [
      'a body with two boundaries',
      multipart(part('password', DECOY), 'multipart/form-data; boundary=edge; boundary=other'),
    ],
    ['a body that is JSON and a form at once', request(FORM, `{"a":"&bio=","password":"${DECOY}"}`)],
    [
      'a body in a character set that would disguise an echo',
      request(`${FORM}; charset=ibm037`, `password=${DECOY}`),
    ],
  ] as const)('from %s', ([, outgoing]) => {
    expect(verdict(outgoing)).toBe('fill_sealedMisplaced');
  });

  test('when a header holds the decoy too', () => {
    expect(verdict(request(FORM, `password=${DECOY}`, { cookie: `a=${DECOY}` }))).toBe('fill_sealedRepeated');
  });
});

test('a short decoy is not mistaken for part of a token', () => {
  expect(findDecoy(request(FORM, 'token=9912349&pin=1234'), '1234', [])).toMatchObject({ name: 'pin' });
  expect(findDecoy(request(FORM, 'token=9912349'), '1234', [])).toBeNull();
});

test('a request without the decoy is told from a login whose password was transformed', () => {
  const likeness = (body: string) => resemblesLogin(request(FORM, body), 'ada@corp.example');
  const bodies = [
    'passwordHash=5e88',
    '{"pwd":"5e88"}',
    'u=ada%40corp.example&blob=5e88',
    'event=click&password=',
  ];
  expect(bodies.map(likeness)).toEqual(['surely', 'surely', 'perhaps', null]);
});

test.for([
  [{}, /^.{20}$/],
  [{ minLength: 30 }, /^.{30}$/],
  [{ maxLength: 8 }, /^.{8}$/],
  [{ pattern: '\\d{4,6}' }, /^\d{6}$/],
  [{ pattern: '(?=.*[A-Z])(?=.*\\d)(?=.*[@#]).{8,16}' }, /^(?=.*[@#]).{16}$/],
  [{ pattern: '[' }, /^.{20}$/],
  [{ pattern: 'only this' }, /^\w{20}$/],
] as const)('a decoy for an input with %j', ([rules, shape]) => {
  expect(makeDecoy({ minLength: -1, maxLength: -1, pattern: '', ...rules })).toMatch(shape);
});
