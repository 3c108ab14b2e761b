import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isFillable, matchAddress, pageKeys } from '../../../src/core/address/match.ts';
import { allowsHttp, indexKeys, flawsOf, Match, openableUrl } from '../../../src/core/address/saved.ts';
import { isPrivateHost, isSameSite } from '../../../src/core/address/site.ts';
import { rounds } from '../../harness/rounds.ts';

const equivalents = {
  global: [
    ['apple.com', 'icloud.com'],
    ['atlassian.com', 'atlassian.net', 'statuspage.io'],
    ['icloud.com', 'me.com'],
  ],
  own: [['Acme.com', 'bücher.de', 'mine.org']],
};
const open = {
  restricted: false,
  organizationMatch: null,
  memberMatch: Match.domain,
  equivalents,
  hostMatchRestricted: false,
};
const restricted = { ...open, restricted: true };
const matches = (uri, match, url, rules = open) => matchAddress({ uri, match }, url, rules) !== null;

describe('the six rules', () => {
  test.each([
    ['domain', 'https://example.com', 'https://a.b.example.com:8443/x', true],
    ['domain', '  EXAMPLE.com/Login ', 'https://example.com./', true],
    ['domain', 'example.com', 'https://example.com.evil.net/', false],
    ['domain', 'example.com', 'https://example.com@evil.net/', false],
    ['domain', 'a.co.uk', 'https://b.co.uk/', false],
    ['domain', 'one.github.io', 'https://two.github.io/', false],
    ['domain', 'github.io', 'https://two.github.io/', false],
    ['domain', '192.168.1.10:8080', 'http://192.168.1.10/', true],
    ['domain', '192.168.1.10', 'http://10.0.1.10/', false],
    ['domain', 'nas:5000', 'http://nas:5000/', true],
    ['domain', 'nas:5000', 'http://nas.example.com:5000/', false],
    ['domain', '[FD00:0::1]:8443', 'https://[fd00::1]:8443/', true],
    ['domain', 'fd00::1', 'https://[fd00::1]/', true],
    ['domain', 'Bücher.de', 'https://www.xn--bcher-kva.de/', true],
    ['domain', 'apple.com', 'https://www.icloud.com/', true],
    ['domain', 'apple.com', 'https://me.com/', false],
    ['domain', 'acme.com', 'https://xn--bcher-kva.de/', true],
    ['domain', 'google.com', 'https://script.google.com/', false],
    ['domain', 'androidapp://example.com', 'https://example.com/', false],
    ['domain', 'example.com', 'ftp://example.com/', false],
    ['host', 'a.example.com', 'https://a.example.com/x', true],
    ['host', 'example.com', 'https://a.example.com/', false],
    ['host', 'example.com:443', 'https://example.com/', true],
    ['host', 'example.com:8443', 'https://example.com/', false],
    ['host', 'nas:5000', 'http://nas:5000/', true],
    ['prefix', 'https://Example.com/app', 'https://example.com/app/login', true],
    ['prefix', 'https://example.com/App', 'https://example.com/app', false],
    ['prefix', 'example.com/app', 'https://example.com/app', true],
    ['prefix', 'https://a.com', 'https://a.com.example/', true],
    ['prefix', ' ', 'https://a.com/', false],
    ['exact', 'https://example.com/a?b#c', 'https://example.com/a?b#c', true],
    ['exact', 'https://example.com/a', 'https://example.com/a?b', false],
    ['regex', '^https://[a-z]+\\.EXAMPLE\\.com/', 'https://app.example.com/', true],
    ['regex', '(', 'https://example.com/(', false],
    ['never', 'https://example.com/', 'https://example.com/', false],
  ])('%s %s on %s: %s', (rule, uri, url, expected) => {
    expect(matches(uri, Match[rule], url)).toBe(expected);
  });

  test('an unknown rule matches nothing', () => {
    expect(matches('https://a.com/', 9, 'https://a.com/')).toBe(false);
  });

  test("the item's rule comes before the organisation's, and that before the member's", () => {
    const rules = { ...open, memberMatch: Match.never, organizationMatch: Match.host };
    expect(matches('a.com', null, 'https://a.com/', { ...rules, organizationMatch: null })).toBe(false);
    expect(matches('a.com', null, 'https://a.com/', rules)).toBe(true);
    expect(matches('a.com', null, 'https://b.a.com/', rules)).toBe(false);
    expect(matches('a.com', Match.domain, 'https://b.a.com/', rules)).toBe(true);
  });

  test('closeness goes by path, then port, then host, then site', () => {
    const closestFirst = [
      'id.apple.com:8443/a/b',
      'id.apple.com:8443/a',
      'id.apple.com:8443/ab',
      'id.apple.com',
      'apple.com/a/b',
      'icloud.com',
    ];
    const scores = closestFirst.map((uri) =>
      matchAddress({ uri, match: null }, 'https://id.apple.com:8443/a/b/c', open),
    );
    expect(scores).toEqual([...new Set(scores)].toSorted((a, b) => b - a));
    expect(scores).not.toContain(null);
  });
});

describe('a restricted item', () => {
  test.each([
    ["the member's own equivalent domains", 'acme.com', null, 'https://mine.org/', {}],
    [
      "the member's default rule",
      'acme.com',
      null,
      'https://evil.org/acme.com',
      { memberMatch: Match.regex },
    ],
    ['another tenant', 'acme.zendesk.com', null, 'https://mine.zendesk.com/', {}],
    ['a tenant of the service it is saved for', 'zendesk.com', null, 'https://mine.zendesk.com/', {}],
    ['a tenant of an equivalent service', 'acme.atlassian.net', null, 'https://mine.statuspage.io/', {}],
    ['a longer host after an open prefix', 'https://a.com', Match.prefix, 'https://a.com.evil.org/', {}],
    ['a longer port after an open prefix', 'https://a.com:80', Match.prefix, 'https://a.com:8080/', {}],
    [
      'a sibling host under host matching',
      'a.acme.com',
      Match.domain,
      'https://b.acme.com/',
      { hostMatchRestricted: true },
    ],
    [
      'a loose expression under host matching',
      'acme\\.com',
      Match.regex,
      'https://evil.org/acme.com',
      { hostMatchRestricted: true },
    ],
  ])('is not widened by %s', (_name, uri, match, url, rules) => {
    expect(matches(uri, match, url, { ...open, ...rules })).toBe(true);
    expect(matches(uri, match, url, { ...restricted, ...rules })).toBe(false);
  });

  test('is not matched by credentials that pose as its host', () => {
    expect(matches('https://a.com', Match.prefix, 'https://a.com@evil.org/', restricted)).toBe(false);
    expect(matches('^https://a\\.com', Match.regex, 'https://a.com@evil.org/', restricted)).toBe(false);
  });

  test.each([
    ['acme.zendesk.com', null, 'https://acme.zendesk.com/login', {}],
    ['acme.zendesk.com', null, 'https://www.zendesk.com/', {}],
    ['acme.atlassian.net', null, 'https://id.atlassian.com/', {}],
    ['apple.com', null, 'https://icloud.com/', { memberMatch: Match.never }],
    ['https://a.com', Match.prefix, 'https://a.com:8443/', {}],
    ['^https://a\\.com/(in|on)', Match.regex, 'https://a.com/in', { hostMatchRestricted: true }],
  ])('saved as %s (rule %s) still matches %s', (uri, match, url, rules) => {
    expect(matches(uri, match, url, { ...restricted, ...rules })).toBe(true);
  });
});

describe('properties', () => {
  const host = fc
    .tuple(
      fc.constantFrom('', 'www.', 'acme.'),
      fc.constantFrom(
        'acme.com',
        'acme.com.au',
        'mine.org',
        'zendesk.com',
        'apple.com',
        'icloud.com',
        'github.io',
        'nas',
      ),
    )
    .map((parts) => parts.join(''));
  const address = (...schemes) =>
    fc
      .tuple(fc.constantFrom(...schemes), host, fc.constantFrom('', ':81'), fc.constantFrom('', '/', '/a'))
      .map((parts) => parts.join(''));
  const rule = fc.integer({ min: 0, max: 5 });
  const saved = fc.record({ uri: address('', 'https://', ' HTTP://'), match: fc.option(rule) });
  const page = address('https://', 'http://');
  const rules = fc.record({
    restricted: fc.boolean(),
    organizationMatch: fc.option(rule),
    memberMatch: rule,
    equivalents: fc.constant(equivalents),
    hostMatchRestricted: fc.boolean(),
  });
  const options = { seed: 6, numRuns: rounds(5000) };

  test('the index never hides a match', async () => {
    await fc.assert(
      fc.property(saved, page, rules, (uri, url, given) => {
        const keys = pageKeys(url, equivalents, [given.organizationMatch, given.memberMatch]);
        return matchAddress(uri, url, given) === null || keys === 'all' || keys.includes(indexKeys(uri));
      }),
      options,
    );
  });

  test("no setting of the member's changes a restricted match", async () => {
    await fc.assert(
      fc.property(saved, page, rules, (uri, url, given) => {
        const untouched = {
          ...given,
          restricted: true,
          memberMatch: 0,
          equivalents: { ...equivalents, own: [] },
        };
        return matchAddress(uri, url, { ...given, restricted: true }) === matchAddress(uri, url, untouched);
      }),
      options,
    );
  });

  test('any text is a safe address, with a key that has no space', async () => {
    await fc.assert(
      fc.property(fc.string({ unit: 'binary' }), rule, (uri, match) => {
        matchAddress({ uri, match }, 'https://a.com/', open);
        return !/\s/.test(indexKeys({ uri, match }));
      }),
      options,
    );
  });
});

test.each([
  ['http://a.com', null, ['http'], true, 'http://a.com/'],
  ['a.com', null, [], true, 'https://a.com/'],
  ['nas:5000', null, [], true, 'http://nas:5000/'],
  ['nas:8443', null, [], true, 'https://nas:8443/'],
  ['acme.zendesk.com', null, ['sharedDomain'], true, 'https://acme.zendesk.com/'],
  ['https://a.com', Match.prefix, ['openPrefix'], true, 'https://a.com/'],
  ['^https?://a', Match.regex, ['http', 'regex'], true, null],
  ['(', Match.regex, ['regex'], false, null],
  ['javascript:alert(1)', null, [], false, null],
  ['iosapp://com.a', null, [], false, null],
])('%s (rule %s) is loose by %j, fillable: %s, and opens %s', (uri, match, loose, fillable, opens) => {
  const saved = { uri, match };
  expect([flawsOf(saved), isFillable(saved), openableUrl(saved)]).toEqual([loose, fillable, opens]);
  expect(allowsHttp(saved)).toBe(loose.includes('http'));
});

test('private hosts are those that no public certificate can name', () => {
  const inside = [
    'nas',
    'a.localhost',
    'printer.local',
    '10.0.0.1',
    '172.31.0.1',
    '100.64.0.1',
    '[::1]',
    '[fd12::1]',
  ];
  const outside = ['10.example.com', '172.32.0.1', '8.8.8.8', 'local.com', 'ai.', '[2001:db8::1]', '[fd::1]'];
  expect([...inside, ...outside].filter(isPrivateHost)).toEqual(inside);
});

test('two tenants of a shared service are not one site', () => {
  expect(isSameSite('https://a.acme.com/', 'https://b.acme.com/')).toBe(true);
  expect(isSameSite('https://a.zendesk.com/', 'https://b.zendesk.com/')).toBe(false);
  expect(isSameSite('about:blank', 'about:blank')).toBe(false);
});
