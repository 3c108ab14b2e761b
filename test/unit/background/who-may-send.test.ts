import { afterAll, expect, test } from 'vitest';
import { protocol } from '../../../src/background/broker/protocol.ts';
import { bundleBackground } from '../../harness/node-background-worker.ts';
import { SENDERS, startBackground } from '../../harness/node-background.ts';
import { WHO_MAY_SEND } from './who-may-send.ts';

const keyveil = await startBackground();
afterAll(keyveil.close);

/** No message takes this input, and the broker checks it after the sender, so no handler runs. */
async function refusalOf(sender, type: string): Promise<string> {
  return (await keyveil.from(sender).sendRaw(type, 'not an object')).problem.key;
}

test.each(Object.keys(SENDERS))('%s may send what the table says, and nothing else', async (sender) => {
  for (const [type, allowed] of Object.entries(WHO_MAY_SEND)) {
    const expected = allowed.includes(sender) ? 'common_messageMalformed' : 'common_messageRefused';
    expect.soft(await refusalOf(sender, type), type).toBe(expected);
  }
});

test('the table has a row for each message that the broker knows, and no other', async () => {
  // A message that is served but left out of `protocol` still has its name in the bundle.
  const inBundle = (await bundleBackground()).match(/(?<=["'`])\w+(\.\w+)+(?=["'`])/g);
  const known = [];
  for (const name of new Set([...Object.keys(protocol), ...inBundle])) {
    if ((await refusalOf('another extension', name)) === 'common_messageRefused') known.push(name);
  }
  expect(known.toSorted()).toEqual(Object.keys(WHO_MAY_SEND).toSorted());
});
