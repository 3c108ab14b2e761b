import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startButtons } from '../src/page/save/buttons.ts';

// The background adds it to a page only when the listener there has a button to show.
export default defineUnlistedScript(startButtons);
