import { useState } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { collectionFacts, organizationFacts } from '../../../core/access/facts.ts';
import type { Collection } from '../../../core/access/organization.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { denial } from '../../shared/denial.ts';
import type { ViewProps } from '../view.ts';
import { CollectionDialog } from './CollectionDialog.tsx';
import { DeleteDialog } from './DeleteDialog.tsx';
import { ListTable, RowButton } from './ListTable.tsx';
import { collectionName, grantOn, groupName, Names } from './names.tsx';
import { useShortList } from './use-short-list.tsx';

export function CollectionsTab(view: ViewProps) {
  const { organization, subject, engine } = view;
  const { collections, members, groups } = organization;
  const [open, setOpen] = useState<{ edit: Collection | null } | { remove: Collection } | null>(null);
  const list = useShortList(collections, collectionName, t('manage_searchCollections'));
  const mayCreate = decide(subject, 'createCollection', organizationFacts(organization.id));
  const dialog = { view, onClose: () => setOpen(null) };

  function row(collection: Collection) {
    const name = collectionName(collection);
    const facts = collectionFacts(organization, collection.id);
    return (
      <tr key={collection.id}>
        <th scope="row">
          <bdi>{name}</bdi>
        </th>
        <td>{engine.itemsIn[collections.indexOf(collection)]?.length}</td>
        <td>
          <Names names={groups.filter((group) => grantOn(group, collection.id)).map(groupName)} />
        </td>
        <td>
          <Names names={members.filter((m) => grantOn(m, collection.id)).map((m) => m.name || m.email)} />
        </td>
        <td>
          <div class="row end">
            <RowButton
              verb={t('manage_edit')}
              name={name}
              denied={denial(decide(subject, 'editCollection', facts))}
              onClick={() => setOpen({ edit: collection })}
            />
            <RowButton
              verb={t('manage_delete')}
              name={name}
              denied={denial(decide(subject, 'deleteCollection', facts))}
              onClick={() => setOpen({ remove: collection })}
            />
          </div>
        </td>
      </tr>
    );
  }

  return (
    <div class="stack">
      <div class="manage-bar">
        {list.search}
        <Button
          variant="primary"
          icon="plus"
          denied={denial(mayCreate)}
          onClick={() => setOpen({ edit: null })}
        >
          {t('manage_newCollection')}
        </Button>
      </div>
      <ListTable
        label={t('manage_collections')}
        columns={[t('manage_name'), t('manage_items'), t('manage_groups'), t('manage_members')]}
        actions
        rest={list.rest}
      >
        {list.rows.map(row)}
      </ListTable>
      {open && 'edit' in open && (
        <CollectionDialog
          {...dialog}
          collection={collections.find(({ id }) => id === open.edit?.id) ?? open.edit}
        />
      )}
      {open && 'remove' in open && (
        <DeleteDialog
          {...dialog}
          kind="deleteCollection"
          id={open.remove.id}
          name={collectionName(open.remove)}
        />
      )}
    </div>
  );
}
