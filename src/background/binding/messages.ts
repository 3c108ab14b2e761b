import * as v from 'valibot';
import { message } from '../broker/message.ts';
import type { DeviceStatus } from './device.ts';
import type { ClaimedDevice } from './devices.ts';
import type { JobProgress } from './jobs.ts';

const admin = ['admin'] as const;
const id = v.pipe(v.string(), v.regex(/^[\w-]{1,100}$/));
const typed = v.pipe(v.string(), v.maxLength(100_000));
const organizationId = id;
const addresses = v.array(v.object({ uri: v.string(), match: v.nullable(v.number()) }));

export const bindingMessages = {
  'binding.device': message<DeviceStatus>()(['popup', 'admin'], v.object({})),
  /** A new age key, to show once as a recovery key or a fleet key. Keyveil keeps nothing of it. */
  'binding.makeKey': message<string>()(admin, v.object({})),
  'binding.turnOn': message()(admin, v.object({ organizationId, recoveryKey: typed })),
  'binding.checkCode': message<ClaimedDevice>()(admin, v.object({ organizationId, code: typed })),
  'binding.approve': message()(admin, v.object({ organizationId, code: typed })),
  'binding.approveFleetKey': message()(admin, v.object({ organizationId, fleetKey: typed })),
  /** Replaces the binding key, and moves every bound login to the new one. */
  'binding.withdraw': message<JobProgress>()(admin, v.object({ organizationId, deviceId: id })),
  'binding.recover': message<JobProgress>()(admin, v.object({ organizationId, recoveryKey: typed })),
  'binding.finish': message<JobProgress>()(admin, v.object({ organizationId })),
  /** `addresses` are those that the preview showed. */
  'binding.bind': message<JobProgress>()(
    admin,
    v.object({ organizationId, logins: v.array(v.object({ id, addresses })) }),
  ),
  'binding.unbind': message<JobProgress>()(admin, v.object({ organizationId, ids: v.array(id) })),
  /** Takes what another client wrote into a bound login, or undoes it. */
  'binding.resolve': message()(
    admin,
    v.object({
      organizationId,
      id,
      revision: v.nullable(typed),
      part: v.picklist(['secrets', 'addresses']),
      accept: v.boolean(),
    }),
  ),
  /** Null when no job is running. */
  'binding.progress': message<JobProgress | null>()(admin, v.object({})),
  'binding.stop': message()(admin, v.object({})),
};
