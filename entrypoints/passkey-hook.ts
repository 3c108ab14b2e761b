import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startHook } from '../src/page/passkey/hook.ts';

// Runs in the page's own world. src/background/passkeys/scripts.ts says on which sites.
export default defineUnlistedScript(startHook);
