import { expect, test } from 'vitest';
import { traceOf } from '../../../src/core/error-trace.ts';

const thrown = (name, message, stack) => Object.assign(new Error(message), { name, stack });

test("a trace keeps the places in Keyveil's scripts, and nothing of the message or of a function's name", () => {
  const message = 'Unexpected "hunter2"\n    at chrome-extension://id/hunter2.js:1:1';
  const stack = `SyntaxError: ${message}
    at JSON.parse (<anonymous>)
    at Object.hunter2 (chrome-extension://id/background.js:12:345)
    at https://site.example/hunter2.js:1:2
    at async chrome-extension://id/chunks/popup-A_b.js:6:7`;
  expect(traceOf(thrown('SyntaxError', message, stack))).toEqual({
    name: 'SyntaxError',
    frames: ['background.js:12:345', 'chunks/popup-A_b.js:6:7'],
  });
});

test("Firefox's stack is read too", () => {
  const stack = 'async*load@moz-extension://0b-c1/background.js:3:4\n';
  expect(traceOf(thrown('TypeError', 'x is undefined', stack)).frames).toEqual(['background.js:3:4']);
});

test.for([
  ['hunter2', 'string'],
  [{ name: 'hunter2' }, 'object'],
  [thrown('hunter2', '', ''), 'Error'],
  [new DOMException('hunter2', 'UnknownError'), 'UnknownError'],
])('%o is named %s', ([error, name]) => {
  expect(traceOf(error)).toEqual({ name, frames: [] });
});
