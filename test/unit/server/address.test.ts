import { expect, test } from 'vitest';
import { endpointsOf, parseEmail, parseServerAddress } from '../../../src/core/server/address.ts';

test.each([
  ['vault.example.com', 'https://vault.example.com'],
  ['  HTTPS://Vault.Example.COM/  ', 'https://vault.example.com'],
  ['\u200bvault.example.com\u00a0\n', 'https://vault.example.com'],
  ['https://vault.example.com/#/login?email=a@example.com', 'https://vault.example.com'],
  ['example.com:8443/Team/Vault//', 'https://example.com:8443/Team/Vault'],
  ['https://example.com/vw/index.html#/vault', 'https://example.com/vw'],
  ['nas:5000', 'https://nas:5000'],
  ['kluis.bücher.example', 'https://kluis.xn--bcher-kva.example'],
  ['http://LOCALHOST:8080/', 'http://localhost:8080'],
  ['http://127.0.0.2', 'http://127.0.0.2'],
  ['http://[::1]:8080', 'http://[::1]:8080'],
  ['Bitwarden.com', 'https://vault.bitwarden.com'],
  ['http://www.bitwarden.com/pricing', 'https://vault.bitwarden.com'],
  ['https://vault.bitwarden.eu/#/login', 'https://vault.bitwarden.eu'],
  ['bitwarden.com.example', 'https://bitwarden.com.example'],
])('%j means %s', (typed, address) => {
  expect(parseServerAddress(typed)).toEqual([address]);
});

test('a loopback host without a scheme is tried with https first', () => {
  expect(parseServerAddress('localhost:8080/vw')).toEqual([
    'https://localhost:8080/vw',
    'http://localhost:8080/vw',
  ]);
});

test.each(['example.com', '192.168.1.10', 'localhost.example.com', '127.0.0.1.example.com', 'notlocalhost'])(
  'plain http is refused for %s',
  (host) => expect(() => parseServerAddress(`http://${host}`)).toThrow('server_addressInsecure'),
);

test.each([
  'not an address',
  'ftp://example.com',
  'javascript:alert(1)',
  'member@example.com',
  'https://',
  'a:b:c',
])('%j is no address', (typed) => expect(() => parseServerAddress(typed)).toThrow('server_addressInvalid'));

test('the cloud has a host for each service, and any other server a path', () => {
  expect(endpointsOf('https://vault.bitwarden.eu')).toEqual({
    api: 'https://api.bitwarden.eu',
    identity: 'https://identity.bitwarden.eu',
    notifications: 'https://notifications.bitwarden.eu',
    events: 'https://events.bitwarden.eu',
    vault: 'https://vault.bitwarden.eu',
  });
  expect(endpointsOf('https://example.com/vw').identity).toBe('https://example.com/vw/identity');
});

test('an e-mail address is trimmed and lowered, and must have two parts', () => {
  expect(parseEmail(' Member@Example.COM\t')).toBe('member@example.com');
  for (const typed of ['', 'member', 'a@b@c', 'a b@c'])
    expect(() => parseEmail(typed)).toThrow('account_emailInvalid');
});
