import { makeIdentity } from '../../core/binding/age.ts';
import { onPolicyChanged } from '../../platform/managed-policy.ts';
import { serve } from '../broker/broker.ts';
import { deviceStatus, forgetKeyrings } from './device.ts';
import { approve, approveFleetKey, checkCode, turnOn, withdraw } from './devices.ts';
import {
  bindAll,
  finishAll,
  jobProgress,
  recoverAll,
  resolve,
  settleLogins,
  stopJob,
  unbindAll,
} from './jobs.ts';
import { bindingMessages } from './messages.ts';

export function startBinding(): void {
  serve(bindingMessages, {
    'binding.device': deviceStatus,
    'binding.makeKey': () => makeIdentity(),
    'binding.turnOn': ({ organizationId, recoveryKey }) => turnOn(organizationId, recoveryKey),
    'binding.checkCode': ({ organizationId, code }) => checkCode(organizationId, code),
    'binding.approve': ({ organizationId, code }) => approve(organizationId, code),
    'binding.approveFleetKey': ({ organizationId, fleetKey }) => approveFleetKey(organizationId, fleetKey),
    'binding.withdraw': async ({ organizationId, deviceId }) => {
      await withdraw(organizationId, deviceId);
      return settleLogins(organizationId);
    },
    'binding.recover': ({ organizationId, recoveryKey }) => recoverAll(organizationId, recoveryKey),
    'binding.finish': ({ organizationId }) => finishAll(organizationId),
    'binding.bind': ({ organizationId, logins }) => bindAll(organizationId, logins),
    'binding.unbind': ({ organizationId, ids }) => unbindAll(organizationId, ids),
    'binding.resolve': ({ organizationId, id, ...resolution }) => resolve(organizationId, id, resolution),
    'binding.progress': jobProgress,
    'binding.stop': stopJob,
  });
  onPolicyChanged(forgetKeyrings);
}
