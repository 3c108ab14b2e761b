import { browser } from 'wxt/browser';
import type { IdentityCalls } from '../../core/identity-protocol.ts';
import { fillContact } from './fill.ts';
import { findContact } from './find.ts';

let latest: string | undefined;

const calls: IdentityCalls = {
  survey() {
    const { boxes, focused } = findContact(document);
    latest = crypto.getRandomValues(new Uint32Array(4)).join('-');
    // A frame that its parent hides has no size.
    const isShown = innerWidth > 0 && innerHeight > 0;
    return { token: latest, origin: self.origin, boxes: isShown ? boxes.length : 0, focused };
  },
  put: async ({ token, contact }) => (token === latest ? fillContact(contact, () => token === latest) : null),
};

/** Answers the background. Only Keyveil's own contexts can reach this listener; a page cannot. */
export function startIdentityScript(): void {
  // The isolated world's global, which the page does not share.
  const world = globalThis as { keyveilIdentity?: true };
  if (world.keyveilIdentity) return;
  world.keyveilIdentity = true;
  // A document in the back-forward cache must not take a fill when it returns.
  addEventListener('pagehide', () => (latest = undefined));
  browser.runtime.onMessage.addListener(
    ({ identity, input }: { identity?: keyof IdentityCalls; input: never }, _sender, reply) => {
      if (!identity) return;
      void Promise.resolve(calls[identity](input)).then(reply, () => reply(null));
      return true;
    },
  );
}
