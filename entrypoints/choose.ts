import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startChooseScript } from '../src/page/choose/script.ts';

// The background injects it only when the member chooses the fields, or asks for a report.
export default defineUnlistedScript(startChooseScript);
