import { expect, test } from 'vitest';
import { identify } from '../../../src/background/broker/message.ts';

const root = 'chrome-extension://own/';
const tab = { id: 1 };

test.each([
  ['the popup', { id: 'own', url: `${root}popup.html` }, 'popup'],
  ['the admin page in a tab', { id: 'own', url: `${root}admin.html?a#b`, tab, frameId: 0 }, 'admin'],
  ['a script in a web page', { id: 'own', url: 'https://a.example/popup.html', tab, frameId: 0 }, 'page'],
  [
    'a web page that quotes the popup',
    { id: 'own', url: `https://a.example/${root}popup.html`, tab },
    'page',
  ],
  ['a framed popup', { id: 'own', url: `${root}popup.html`, tab, frameId: 3 }, undefined],
  ['another extension', { id: 'other', url: `${root}popup.html` }, undefined],
  ['the offscreen page', { id: 'own', url: `${root}offscreen.html` }, undefined],
  ['a sender with no address', { id: 'own', tab }, undefined],
])('%s', (_, sender, kind) => {
  expect(identify(sender, 'own', root)?.kind).toBe(kind);
});
