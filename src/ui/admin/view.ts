import type { ComponentType } from 'preact';
import type { Engine } from '../../core/access/engine.ts';
import type { Subject } from '../../core/access/model.ts';
import type { Organization } from '../../core/access/organization.ts';
import type { Expectation } from '../../core/audit/expectation-schema.ts';
import type { TextKey } from '../../locales/keys.ts';
import type { Asked } from '../shared/use-ask.ts';

/** What each tab of the admin page is given. */
export interface ViewProps {
  organization: Organization;
  engine: Engine;
  /** The reader, for asking `decide`. */
  subject: Subject;
  expectations: Asked<Expectation[]>;
  /** The member or item that the tab is open on. */
  selectedId: string | null;
  go: (tab: string, selectedId?: string | null) => void;
}

export interface AdminTab {
  id: string;
  label: TextKey;
  View: ComponentType<ViewProps>;
}
