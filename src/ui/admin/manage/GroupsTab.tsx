import { useState } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { organizationFacts } from '../../../core/access/facts.ts';
import type { Group } from '../../../core/access/organization.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { denial } from '../../shared/denial.ts';
import type { ViewProps } from '../view.ts';
import { DeleteDialog } from './DeleteDialog.tsx';
import { GroupDialog } from './GroupDialog.tsx';
import { ListTable, RowButton } from './ListTable.tsx';
import { collectionName, groupName, Names } from './names.tsx';
import { useShortList } from './use-short-list.tsx';

export function GroupsTab(view: ViewProps) {
  const { organization, subject } = view;
  const { groups, members, collections, gaps } = organization;
  const [open, setOpen] = useState<{ edit: Group | null } | { remove: Group } | null>(null);
  const list = useShortList(groups, groupName, t('manage_searchGroups'));
  const denied = denial(decide(subject, 'manageGroups', organizationFacts(organization.id)));
  const collectionNames = new Map(
    collections.map((collection) => [collection.id, collectionName(collection)]),
  );
  const dialog = { view, onClose: () => setOpen(null) };

  return (
    <div class="stack">
      <div class="manage-bar">
        {list.search}
        <Button variant="primary" icon="plus" denied={denied} onClick={() => setOpen({ edit: null })}>
          {t('manage_newGroup')}
        </Button>
      </div>
      {denied && <Notice>{denied}</Notice>}
      <ListTable
        label={t('manage_groups')}
        columns={[t('manage_name'), t('manage_members'), t('manage_collections')]}
        actions
        rest={list.rest}
      >
        {list.rows.map((group) => (
          <tr key={group.id}>
            <th scope="row">
              <bdi>{groupName(group)}</bdi>
            </th>
            <td>
              {gaps.includes('memberDetails') ? (
                <span class="muted">{t('manage_notShown')}</span>
              ) : (
                <Names
                  names={members.filter((m) => m.groupIds.includes(group.id)).map((m) => m.name || m.email)}
                />
              )}
            </td>
            <td>
              {group.accessAll ? (
                t('manage_reachesAll')
              ) : (
                <Names names={group.grants.flatMap((held) => collectionNames.get(held.collectionId) ?? [])} />
              )}
            </td>
            <td>
              <div class="row end">
                <RowButton
                  verb={t('manage_edit')}
                  name={groupName(group)}
                  denied={denied}
                  onClick={() => setOpen({ edit: group })}
                />
                <RowButton
                  verb={t('manage_delete')}
                  name={groupName(group)}
                  denied={denied}
                  onClick={() => setOpen({ remove: group })}
                />
              </div>
            </td>
          </tr>
        ))}
      </ListTable>
      {open && 'edit' in open && (
        <GroupDialog {...dialog} group={groups.find(({ id }) => id === open.edit?.id) ?? open.edit} />
      )}
      {open && 'remove' in open && (
        <DeleteDialog {...dialog} kind="deleteGroup" id={open.remove.id} name={groupName(open.remove)} />
      )}
    </div>
  );
}
