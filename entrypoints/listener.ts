import type { UnlistedScriptDefinition } from 'wxt';
import { startListener } from '../src/page/save/listener.ts';

// Not in the manifest: the background registers it while a member is signed in and has the offer to save on.
export default { main: startListener } satisfies UnlistedScriptDefinition;
