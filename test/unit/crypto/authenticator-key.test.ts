import { expect, test } from 'vitest';
import { totpCode } from '../../../src/core/crypto/totp.ts';
import { caseData } from '../../harness/cases.ts';

const KEY = 'GEZDGNBVGY3TQOJQGEZDGNBVGY';
const address = (more = '') => `otpauth://totp/Acme:ada?secret=${KEY}${more}`;
const codeOf = (saved: string) => totpCode(saved, 1_700_000_000_000);

test.each(caseData('totp-forms').cases)('$item.totp gives $right', ({ item, right }) => {
  const steam = right.includes('steam://') && `steam://${KEY}`;
  const same = steam || (right.includes('SHA256') ? address('&algorithm=SHA256') : KEY);
  expect(codeOf(same)).not.toBeNull();
  expect(codeOf(item.totp)).toEqual(right.startsWith('a message') ? null : codeOf(same));
});

test.each([
  ['gezd gnbv gy3t qojq gezd gnbv gy', KEY],
  ['GEZD‑GNBV‑GY3T‑QOJQ‑GEZD‑GNBV‑GY', KEY],
  ['GEZ DGNBVGY3TQOJQGEZDGNBVGY\r\n', KEY],
  [`${KEY}======`, KEY],
  [`“${KEY}”`, KEY],
  [`secret=${KEY}`, KEY],
  [address('%3D%3D&digits=&image=https://acme.example/a.png?v=1'), KEY],
  [`OTPAUTH://TOTP/Acme #1?SECRET=${KEY}`, KEY],
  [address('&amp;digits=8'), address('&digits=8')],
  [address('&issuer=A#B&digits=8'), address('&digits=8')],
  [address('&algorithm=HmacSHA512'), address('&algorithm=SHA512')],
  [`key=${KEY}&size=8&step=60&otpHashMode=Sha256`, address('&digits=8&period=60&algorithm=SHA256')],
  [address('&issuer=Steam'), `steam://${KEY}`],
])('%j is read as %s', (saved, same) => {
  expect(codeOf(same)).not.toBeNull();
  expect(codeOf(saved)).toEqual(codeOf(same));
});

test.each([
  '234567',
  '2345 6723 4567 2345',
  'ask the admin for the code',
  `Key ${KEY}`,
  '3132333435363738393031323334353637383930',
  'GEZDGNBVGY3TQ0JQGEZDGNBVGY',
  `https://chart.example/qr?chl=${address()}`,
  `otpauth://yaotp/ada?secret=${KEY}`,
  `key=${KEY}&type=Hotp&counter=3`,
  `key=${KEY}&encoding=base64`,
  `${address()}\n${address('AA')}`,
  ...['algorithm=MD5', 'digits=six', 'digits=12', 'period=0', 'encoder=other', 't0=60'].map((more) =>
    address(`&${more}`),
  ),
])('%j gives no code', (saved) => {
  expect(codeOf(saved)).toBeNull();
});
