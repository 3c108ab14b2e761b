import { guard } from '../tools/guards.ts';

const rows = 'test/e2e/page/rows.test.ts';
const ways = 'test/e2e/page/ways.test.ts';
const match = 'src/address/match.ts';
const visible = 'src/page/find/visible.ts';
const basic = 'src/fill/ways/basic.ts';

export default [
  guard(
    'own equivalent domains',
    match,
    'restricted ? equivalents.global :',
    'false ? [] :',
    rows,
    'own equivalent domains',
  ),
  guard(
    'own default rule',
    match,
    'rules.restricted ? Match.domain : rules.memberMatch',
    'rules.memberMatch',
    rows,
    'default rule',
  ),
  guard(
    'tenants of a shared service',
    match,
    'restricted && isTenantHost(host)',
    'false',
    rows,
    'another tenant',
  ),
  guard('open prefix', match, 'return !restricted ||', 'return true ||', rows, 'an open prefix'),
  guard(
    'host matching by policy',
    match,
    '? Match.host : rule',
    '? rule : rule',
    rows,
    'policy can require host matching',
  ),
  guard(
    'credentials in a URL',
    'src/address/site.ts',
    "url.username = '';",
    '',
    'test/unit/address/match.test.ts',
    'credentials that pose',
  ),
  guard(
    'step budget',
    'src/address/pattern.ts',
    'steps > MAX_STEPS',
    'false',
    'test/unit/address/pattern.test.ts',
    'takes too many steps',
  ),
  guard(
    'hint and code boxes',
    'src/page/find/login.ts',
    "if (role === 'other') continue;",
    '',
    rows,
    'no text, search, hint or code box',
  ),
  guard(
    'last look before typing',
    'src/page/type.ts',
    '!mayWrite() || !write',
    '!write',
    rows,
    'turns to text',
  ),
  guard('transparent traps', visible, 'opacityOf(control) < MIN_OPACITY', 'false', rows, 'no trap is filled'),
  guard('tiny traps', visible, 'Math.min(width, height) < MIN_SIZE', 'false', rows, 'no trap is filled'),
  guard('far-away traps', visible, '|| isFarAway(control)', '', rows, 'no trap is filled'),
  guard(
    'clipped and covered traps',
    'src/page/find/cover.ts',
    'clear.length >= SAMPLES_NEEDED',
    'true',
    rows,
    'no trap is filled',
  ),
  guard(
    'a fill asked for from a page',
    'src/messages/broker.ts',
    '!route.spec.from.includes(caller.kind)',
    'false',
    rows,
    'row 19',
  ),
  guard(
    'Basic: exact origin',
    basic,
    'parseSaved(uri, protocol)?.origin === origin',
    'true',
    ways,
    'sibling host',
  ),
  guard(
    'Basic: one answer',
    basic,
    'until: 0, requestId }',
    'until: Date.now() + PICK_MS }',
    ways,
    'wrong password once',
  ),
  guard(
    'Basic: no proxy',
    basic,
    'request.isProxy ||',
    '',
    'test/unit/ways/basic.test.ts',
    'left to the browser',
  ),
];
