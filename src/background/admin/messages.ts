import * as v from 'valibot';
import type { Organization } from '../../core/access/organization.ts';
import { type Expectation, expectationSchema } from '../../core/audit/expectation-schema.ts';
import type { History } from '../../core/audit/history.ts';
import { changeSchema } from '../../core/audit/plan/change.ts';
import { baselineSchema, type Review } from '../../core/audit/review.ts';
import { message } from '../broker/message.ts';
import type { EventBatch } from './manage.ts';

const id = v.pipe(v.string(), v.maxLength(100));
const time = v.pipe(v.number(), v.minValue(0), v.maxValue(Date.UTC(9999, 0)));
const token = v.nullish(v.pipe(v.string(), v.maxLength(2000)), null);

const expectations = v.optional(v.array(expectationSchema), []);

export const adminMessages = {
  'admin.organization': message<Organization>()(['admin'], v.object({ organizationId: id })),
  'admin.history': message<History>()(['admin'], v.object({ organizationId: id })),
  'admin.expectations': message<Expectation[]>()(['admin'], v.object({ organizationId: id })),
  'admin.changeExpectations': message()(
    ['admin'],
    v.object({ organizationId: id, add: expectations, remove: expectations }),
  ),
  /** Moves this browser's expectations into the organisation's vault. */
  'admin.shareExpectations': message()(['admin'], v.object({ organizationId: id })),
  'admin.changeShared': message<Expectation[]>()(
    ['admin'],
    v.object({ organizationId: id, add: expectations, remove: expectations }),
  ),
  'admin.review': message<Review | null>()(['admin'], v.object({ organizationId: id })),
  'admin.markReviewed': message()(
    ['admin'],
    v.object({ organizationId: id, at: time, baseline: baselineSchema }),
  ),
  /** `previewed` is the digest of the preview that was shown. */
  'manage.save': message()(
    ['admin'],
    v.object({ organizationId: id, change: changeSchema, previewed: v.number() }),
  ),
  'manage.fingerprint': message<string>()(['admin'], v.object({ organizationId: id, memberId: id })),
  'manage.events': message<EventBatch>()(
    ['admin'],
    v.object({ organizationId: id, start: time, end: time, from: token }),
  ),
};
