import type { ComponentType } from 'preact';
import type { Engine } from '../../core/access/engine.ts';
import type { Subject } from '../../core/access/model.ts';
import type { Organization } from '../../core/access/organization.ts';
import type { Expectation } from '../../core/audit/expectation-schema.ts';
import type { Verdict } from '../../core/audit/expectations.ts';
import type { Finding } from '../../core/audit/findings.ts';
import type { TextKey } from '../../locales/keys.ts';
import type { Asked } from '../shared/use-ask.ts';

/** What each tab of the admin page is given. */
export interface ViewProps {
  organization: Organization;
  engine: Engine;
  /** The reader, for asking `decide`. */
  subject: Subject;
  /** When the organisation was read, in epoch milliseconds. */
  readAt: number;
  /** Without those that rest on the event log. */
  findings: Finding[];
  /** This browser's expectations. */
  local: Asked<Expectation[]>;
  /** For those and the shared ones. */
  verdicts: Verdict[];
  /** The member, item or list that the tab is open on. */
  selectedId: string | null;
  go: (tab: string, selectedId?: string | null) => void;
}

export interface AdminTab {
  id: string;
  label: TextKey;
  group?: TextKey;
  View: ComponentType<ViewProps>;
}
