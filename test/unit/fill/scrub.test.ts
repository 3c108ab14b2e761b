import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { echoScrubber } from '../../../src/core/swap/scrub.ts';
import { rounds } from '../../harness/rounds.ts';

const DECOY = 'aB3*Zq8LmN0pRsT5uVwX';
const bytesOf = (text: string) => Buffer.from(text).toString('latin1');
const NAMES = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', é: 'eacute' };

const json = (text: string) => JSON.stringify(text).slice(1, -1);
const unicode = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
const named = (text: string) =>
  text.replace(/[&<>"é]/g, (character) => `&${NAMES[character]};`).replaceAll("'", '&#039;');
const form = (text: string) => new URLSearchParams({ '': text }).toString().slice(1);

const ENCODINGS: Record<string, (text: string) => string> = {
  'as it is': (text) => text,
  'named entities': named,
  'entities, twice': (text) => named(named(text)),
  'hexadecimal entities': (text) =>
    text.replace(/[^a-z]/gu, (each) => `&#x${each.codePointAt(0)!.toString(16)};`),
  JSON: json,
  'ASCII JSON': (text) =>
    json(text)
      .replace(/[^ -~]|[<>&]/g, unicode)
      .replaceAll('/', '\\/'),
  'JSON in JSON': (text) => json(json(text)),
  'JSON in an attribute': (text) => named(json(text)),
  'HTML in JSON': (text) => json(named(text)).replaceAll('&', '\\u0026'),
  'a URL': encodeURIComponent,
  'a form': form,
  'a URL in a URL': (text) => encodeURIComponent(form(text)),
  'JSON in a URL': (text) => encodeURIComponent(json(text)),
  'UTF-8 read as Latin-1': bytesOf,
  hexadecimal: (text) => Buffer.from(text).toString('hex'),
};

const passwords = fc
  .array(fc.constantFrom(...'aZ7 "\'&%+\\/<>=;#é€п密🔑'), { minLength: 1, maxLength: 12 })
  .map((tail) => `Marker1x${tail.join('')}`);

test.for(Object.entries(ENCODINGS))('an echo is found: %s', async ([, encode]) => {
  const property = fc.property(passwords, (password) => {
    const reply = bytesOf(`<é ${encode(password)}|>`);
    const clean = echoScrubber(password, DECOY)(reply);
    expect(clean).toContain(bytesOf(`<é ${DECOY}`));
    expect(clean.length).toBeLessThan(bytesOf(`<é ${DECOY}|>`).length + 8);
  });
  await fc.assert(property, { seed: 25, numRuns: rounds(150) });
});

test.for(['base64', 'base64url'] as const)('an echo is found inside %s, at any offset', (alphabet) => {
  const password = 'sé?cret>>~~??word';
  for (const before of ['', 'a', 'ab', 'user:']) {
    const clean = echoScrubber(
      password,
      DECOY,
    )(`t=${Buffer.from(`${before}${password}!`).toString(alphabet)};`);
    expect(Buffer.from(clean.slice(2, -1), 'base64').toString()).toBe(`${before}${DECOY}!`);
  }
});

test('an echo that is trimmed or in capitals is found', () => {
  expect(echoScrubber(' Geheim-пароль ', DECOY)(bytesOf('[GEHEIM-ПАРОЛЬ]'))).toBe(`[${DECOY}]`);
});

test('a reply without an echo keeps every byte', async () => {
  const scrub = echoScrubber('Mk7 "q&пароль', DECOY);
  const property = fc.property(fc.uint8Array({ maxLength: 2000 }), (bytes) => {
    for (const reply of [Buffer.from(bytes).toString('latin1'), Buffer.from(bytes).toString('base64')])
      expect(scrub(reply)).toBe(reply);
  });
  await fc.assert(property, { seed: 25 });
  const picture = `src="data:image/png;base64,${'QUJD'.repeat(1_000_000)}"`;
  expect(scrub(picture) === picture).toBe(true);
});

test('a near miss of a long password is passed over without a hang', () => {
  const password = 'aB7 "&%\\é密'.repeat(12);
  const reply = Object.values(ENCODINGS)
    .map((encode) => bytesOf(encode(`${password}x`)))
    .join();
  expect(echoScrubber(`${password}y`, DECOY)(reply)).toBe(reply);
});

test('a short password is an echo only where it stands alone', () => {
  expect(echoScrubber('1234', '9076')('id=8812345 pin=1234')).toBe('id=8812345 pin=9076');
});

test.for([
  '<a href="/support">Support</a> SUPPORT <p>support</p>',
  '<a href="?p=support&password_hint=support">',
  '<input type="password" name="password"><input name="role" value="support">',
  '<input type="submit" name="password" value="support">',
  '{"password":"","role":"support","passwordUrl":"support.html"}',
  btoa('{"user":"ada","role":"support"}'),
])('an ordinary word stays in %s', (reply) => {
  expect(echoScrubber('support', DECOY)(reply)).toBe(reply);
});

test.for([
  '<input type="password" value="support">',
  "<input value='support' type=hidden name='user[password]'>",
  '<textarea name="password">support</textarea>',
  '<password>support</password>',
  '{"password": "support"}',
  '{\\"pwd\\":\\"support\\"}',
  '{&quot;name&quot;:&quot;password&quot;,&quot;value&quot;:&quot;support&quot;}',
  '/failed?user%5Bpassword%5D=support&x=1',
])('an ordinary word is an echo in %s', (reply) => {
  expect(echoScrubber('support', DECOY)(reply)).toBe(reply.replace('support', DECOY));
});

test('an ordinary word is an echo in Basic credentials, and in a header or cookie named as a password', () => {
  const scrub = echoScrubber('support', DECOY);
  expect([
    atob(scrub(btoa('ada:support'))),
    scrub('support', 'x-password'),
    scrub('support', 'role'),
  ]).toEqual([`ada:${DECOY}`, DECOY, 'support']);
});

test.for(['support1', 'qzkvhwpxmtrb', 'correcthorsebattery', 'suPPort', '40291377'])(
  '%s is no ordinary word',
  (password) => {
    expect(echoScrubber(password, DECOY)(`<p>Wrong: ${password}</p>`)).toBe(`<p>Wrong: ${DECOY}</p>`);
  },
);
