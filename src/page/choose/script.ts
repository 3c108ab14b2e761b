import { browser } from 'wxt/browser';
import type { ChooseCalls, ListedBox } from '../../core/choose-protocol.ts';
import { isOnView } from '../find/custom.ts';
import { allControls, attribute, isInput } from '../find/tree.ts';
import { startChoosing, stopChoosing } from './choosing.ts';

const MOST_LISTED = 30;
const LONGEST_NAME = 80;

function listBoxes(): ListedBox[] {
  return allControls(document)
    .filter((control) => !/^(hidden|submit|image|button|reset|file)$/.test(control.type))
    .filter((control) => control.type === 'password' || control.checkVisibility())
    .slice(0, MOST_LISTED)
    .map((control) => {
      const read = (name: string) => attribute(control, name).slice(0, LONGEST_NAME);
      return {
        type: control.type,
        id: read('id'),
        name: read('name'),
        autocomplete: read('autocomplete'),
        maxLength: isInput(control) ? control.maxLength : -1,
        visible: isOnView(control),
      };
    });
}

export function startChooseScript(): void {
  // The isolated world's global, which the page does not share.
  const world = globalThis as { keyveilChooses?: true };
  if (world.keyveilChooses) return;
  world.keyveilChooses = true;

  const calls: ChooseCalls = { startChoosing, stopChoosing, listBoxes };
  browser.runtime.onMessage.addListener(
    ({ call, input }: { call?: keyof ChooseCalls; input: never }, _sender, reply) => {
      if (call && Object.hasOwn(calls, call)) reply({ value: calls[call](input) });
    },
  );
}
