import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Organization } from '../../core/access/organization.ts';
import type { History } from '../../core/audit/history.ts';
import { type Asked, useAsk } from '../shared/use-ask.ts';

/** The event log can take many requests, so only the views that use it read it: once for each snapshot. */
export function useHistory(organization: Organization): Asked<History> {
  const history = useAsk('admin.history', { organizationId: organization.id });
  const first = useRef(organization);
  useLayoutEffect(() => {
    if (organization !== first.current) history.reload();
  }, [organization]);
  return history;
}
