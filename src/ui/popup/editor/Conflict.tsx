import type { ItemForm } from '../../../core/item/form.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { fieldLabel } from '../../shared/item-labels.ts';
import { changesOf } from './changes.ts';

interface Props {
  base: ItemForm;
  theirs: ItemForm;
  onKeepMine: () => void;
  onTakeTheirs: () => void;
}

export function Conflict({ base, theirs, onKeepMine, onTakeTheirs }: Props) {
  const { values, uris, fields } = changesOf(base, theirs);
  const changed = Object.entries(values).map(([path, value]) => [fieldLabel(path), value]);
  if (uris.put.length + uris.remove.length)
    changed.push([t('edit_addresses'), theirs.uris.map(({ uri }) => uri).join(', ')]);
  if (fields.put.length + fields.remove.length) {
    changed.push([
      t('popup_customFields'),
      theirs.fields.map(({ name, value }) => (value ? `${name} = ${value}` : name)).join(', '),
    ]);
  }
  const actions = (
    <>
      <Button compact onClick={onKeepMine}>
        {t('edit_keepMine')}
      </Button>
      <Button compact onClick={onTakeTheirs}>
        {t('edit_takeTheirs')}
      </Button>
    </>
  );
  return (
    <Notice tone="danger" title={t('edit_conflictTitle')} actions={actions}>
      <p>{t('edit_conflict')}</p>
      {changed.length > 0 && <p>{t('edit_theirChanges')}</p>}
      <ul class="their-changes">
        {changed.map(([label, value]) => (
          <li key={label}>
            {label}: <bdi>{value || t('edit_emptied')}</bdi>
          </li>
        ))}
      </ul>
    </Notice>
  );
}
