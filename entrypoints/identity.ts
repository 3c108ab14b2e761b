import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startIdentityScript } from '../src/page/identity/script.ts';

// Not in the manifest: the background injects it when the member fills an identity.
export default defineUnlistedScript(startIdentityScript);
