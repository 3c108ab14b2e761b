import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { passOnSecurityKey } from '../src/page/security-key.ts';

// Injected only into the server's own page for two-step login, in the tab that Keyveil opened for it.
export default defineUnlistedScript(passOnSecurityKey);
