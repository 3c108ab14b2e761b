import { useState } from 'preact/hooks';
import type { ItemView } from '../../../background/gate/item-view.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import { FormDialog } from '../../shared/FormDialog.tsx';
import { send } from '../../shared/send.ts';
import { withReprompt } from '../reprompt.tsx';
import { reportSaved } from '../saved.ts';
import { OwnerPicker } from './OwnerPicker.tsx';
import type { Owner } from './placing.ts';
import './editor.css';

export function AssignDialog({
  item,
  overview,
  onClose,
}: {
  item: ItemView;
  overview: VaultOverview;
  onClose: () => void;
}) {
  const { id } = item;
  const owners = item.organizationId
    ? [item.organizationId]
    : overview.organizations.map((organization) => organization.id);
  const [owner, setOwner] = useState<Owner>({
    organizationId: owners[0] ?? null,
    collectionIds: item.collectionIds,
  });

  async function save() {
    const { organizationId, collectionIds } = owner;
    const written =
      organizationId &&
      (await withReprompt(id, () => send('edit.assign', { id, organizationId, collectionIds })));
    if (!written) return;
    reportSaved(written, 'edit_saved');
    onClose();
  }

  return (
    <FormDialog title={t('edit_assign')} submitLabel={t('edit_save')} onSubmit={save} onClose={onClose}>
      {item.organizationId === null && <p>{t('edit_shareWarning')}</p>}
      <OwnerPicker
        overview={overview}
        type={item.type}
        owners={owners}
        from={item.collectionIds}
        value={owner}
        onChange={setOwner}
      />
    </FormDialog>
  );
}
