import { decide } from '../../../core/access/decide.ts';
import { organizationFacts } from '../../../core/access/facts.ts';
import { t } from '../../../locales/t.ts';
import { denial } from '../../shared/denial.ts';
import type { ViewProps } from '../view.ts';

type Reader = Pick<ViewProps, 'organization' | 'subject'>;

/** Why the reader may change nothing about device binding. Null when they may. */
export function whyNotManage({ organization: { id, binding }, subject }: Reader): string | null {
  const refusal = denial(decide(subject, 'manageBinding', organizationFacts(id)));
  return refusal ?? (binding?.fault ? t(`binding_record_${binding.fault}`) : null);
}

/** Why the reader cannot do, on this device, what takes the binding key. Null when they can. */
export function whyNotUseKey(reader: Reader): string | null {
  const { binding } = reader.organization;
  const lacking =
    binding?.standing === 'approved' ? null : t(binding ? 'binding_adminNotApproved' : 'binding_off');
  return whyNotManage(reader) ?? lacking;
}
