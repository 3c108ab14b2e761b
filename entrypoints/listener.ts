import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startListener } from '../src/page/save/listener.ts';

// Not in the manifest: the background registers it while a member is signed in and has the offer to save on.
export default defineUnlistedScript(startListener);
