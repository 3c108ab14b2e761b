import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Organization } from '../../core/access/organization.ts';
import { findInEvents, type Finding, SEVERITY } from '../../core/audit/findings.ts';
import type { History } from '../../core/audit/history.ts';
import { type Asked, useAsk } from '../shared/use-ask.ts';
import type { ViewProps } from './view.ts';

/** The event log can take many requests, so only the views that use it read it: once for each snapshot. */
export function useHistory(organization: Organization): Asked<History> {
  const history = useAsk('admin.history', { organizationId: organization.id });
  const first = useRef(organization);
  useLayoutEffect(() => {
    if (organization !== first.current) history.reload();
  }, [organization]);
  return history;
}

/** The gravest first, with those from the event log once it is read. */
export function useAllFindings(view: ViewProps): { findings: Finding[]; history: Asked<History> } {
  const history = useHistory(view.organization);
  const findings = useMemo(() => {
    const order = Object.keys(SEVERITY);
    return [...view.findings, ...findInEvents(view.engine, history.value?.events ?? [])].sort(
      (a, b) => order.indexOf(a.kind) - order.indexOf(b.kind),
    );
  }, [view.findings, history.value]);
  return { findings, history };
}
