import { expect, test } from 'vitest';
import { rpIdFor } from '../../../src/core/address/rp-id.ts';
import { passkeyIndexKey } from '../../../src/core/item/passkey.ts';

test.each([
  ['https://login.example.com:8443/in', undefined, 'login.example.com'],
  ['https://login.example.com/', 'example.com', 'example.com'],
  ['https://a.b.example.co.uk/', 'b.example.co.uk', 'b.example.co.uk'],
  ['https://ada.github.io/', 'ada.github.io', 'ada.github.io'],
  ['https://bücher.de/', undefined, 'xn--bcher-kva.de'],
  ['https://intranet/', 'intranet', 'intranet'],
  ['http://localhost:3000/', undefined, 'localhost'],
  ['http://app.localhost/', undefined, 'app.localhost'],
])('%s may claim %s', (page, claimed, rpId) => {
  expect(rpIdFor(page, claimed)).toBe(rpId);
});

test.each([
  ['https://example.com/', 'other.com'],
  ['https://example.com/', 'login.example.com'],
  ['https://evil.example.com/', 'login.example.com'],
  ['https://notexample.com/', 'example.com'],
  ['https://example.com.evil.test/', 'example.com'],
  ['https://example.com@evil.test/', 'example.com'],
  ['https://example.com/', ''],
])('the RP id of another host is refused: %s claims %s', (page, claimed) => {
  expect(rpIdFor(page, claimed)).toBeNull();
});

test.each([
  ['https://example.com/', 'com'],
  ['https://example.co.uk/', 'co.uk'],
  ['https://ada.github.io/', 'github.io'],
  ['https://bucket.s3.amazonaws.com/', 'amazonaws.com'],
])('a public suffix is no RP id: %s claims %s', (page, claimed) => {
  expect(rpIdFor(page, claimed)).toBeNull();
});

test.each([
  'http://example.com/',
  'http://localhost.example.com/',
  'http://nas/',
  'file:///a',
  'about:blank',
])('a page without https has no RP id: %s', (page) => expect(rpIdFor(page)).toBeNull());

test.each(['https://192.168.1.10/', 'https://[::1]/'])('an IP address is no RP id: %s', (page) => {
  expect(rpIdFor(page)).toBeNull();
});

test("the index files no RP id that could break its lines or a script's match pattern", () => {
  for (const rpId of ['', '*', 'a b', 'a\nb', 'a.com/', 'a.com:1', 'A.com', '1.2.3.999'])
    expect.soft(passkeyIndexKey(rpId), rpId).toBe('');
});
