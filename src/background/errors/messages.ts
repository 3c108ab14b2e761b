import * as v from 'valibot';
import { ERROR_NAME, FRAME, MOST_FRAMES } from '../../core/error-trace.ts';
import { message } from '../broker/message.ts';

const EXTENSION_PAGES = ['popup', 'admin', 'welcome', 'selfcheck', 'unlock', 'passkey'] as const;

const trace = v.object({
  name: v.pipe(v.string(), v.regex(ERROR_NAME)),
  frames: v.pipe(v.array(v.pipe(v.string(), v.regex(FRAME))), v.maxLength(MOST_FRAMES)),
});

export const errorMessages = {
  'errors.note': message()(EXTENSION_PAGES, trace),
  /** Null when there has been no error. */
  'errors.report': message<string | null>()(EXTENSION_PAGES, v.object({})),
};
