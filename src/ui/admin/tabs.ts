import type { TextKey } from '../../locales/keys.ts';
import { ExpectationsView } from './ExpectationsView.tsx';
import { FindingsView } from './FindingsView.tsx';
import { ItemsView } from './ItemsView.tsx';
import { LeaversView } from './LeaversView.tsx';
import { MatrixView } from './MatrixView.tsx';
import { MemberView } from './MemberView.tsx';
import { MigrationView } from './MigrationView.tsx';
import { RolesView } from './RolesView.tsx';
import { DevicesView } from './devices/DevicesView.tsx';
import { LoginsView } from './devices/LoginsView.tsx';
import { manageTabs } from './manage/tabs.ts';
import { OverviewView } from './overview/OverviewView.tsx';
import type { AdminTab } from './view.ts';

export const OVERVIEW: AdminTab = { id: 'overview', label: 'overview_tab', View: OverviewView };

const grouped = (group: TextKey, tabs: AdminTab[]) => tabs.map((tab) => ({ ...tab, group }));

/** The ids are in the page's address, so they stay as they are. */
export const TABS: AdminTab[] = [
  OVERVIEW,
  ...grouped('overview_groupVerify', [
    { id: 'findings', label: 'admin_tabFindings', View: FindingsView },
    { id: 'expectations', label: 'admin_tabExpectations', View: ExpectationsView },
    { id: 'matrix', label: 'admin_tabMatrix', View: MatrixView },
    { id: 'items', label: 'admin_tabItems', View: ItemsView },
    { id: 'member', label: 'admin_tabMember', View: MemberView },
    { id: 'roles', label: 'admin_tabRoles', View: RolesView },
    { id: 'leavers', label: 'admin_tabLeavers', View: LeaversView },
  ]),
  ...grouped('overview_groupManage', [
    ...manageTabs,
    { id: 'migration', label: 'admin_tabMigration', View: MigrationView },
  ]),
  ...grouped('overview_groupDevices', [
    { id: 'devices', label: 'binding_tabDevices', View: DevicesView },
    { id: 'logins', label: 'binding_tabLogins', View: LoginsView },
  ]),
];
