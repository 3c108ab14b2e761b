import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startRelay } from '../src/page/passkey/relay.ts';

// Runs in Keyveil's isolated world. src/background/passkeys/scripts.ts says on which sites.
export default defineUnlistedScript(startRelay);
