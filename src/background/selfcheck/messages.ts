import * as v from 'valibot';
import type { Outcome } from '../../core/ways-out.ts';
import { message } from '../broker/message.ts';

export const selfcheckMessages = {
  /** The ways out that the background can try. It makes its own throwaway secrets and sends none back. */
  'selfcheck.run': message<Outcome[]>()(['selfcheck'], v.object({})),
};
