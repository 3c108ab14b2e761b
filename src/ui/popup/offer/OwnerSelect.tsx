import { ItemType } from '../../../core/item/types.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import { Select } from '../../shared/Select.tsx';
import { denial } from '../../shared/denial.ts';
import { firstOwner, hidesPasswords, mayAdd, type Owner } from '../editor/placing.ts';

const PERSONAL: Owner = { organizationId: null, collectionIds: [] };

/** The collections that the member can add a login to, first those where they will see its password again. */
function openCollections(overview: VaultOverview) {
  const prefixOf = (organizationId: string) =>
    overview.organizations.length > 1
      ? `${overview.organizations.find(({ id }) => id === organizationId)?.name}: `
      : '';
  return overview.collections
    .map(({ id, organizationId, name }) => ({
      value: id,
      label: prefixOf(organizationId) + (name ?? t('popup_unreadableName')),
      owner: { organizationId, collectionIds: [id] },
    }))
    .filter(({ owner }) => mayAdd(overview, ItemType.login, owner).allow)
    .toSorted(
      (one, other) =>
        Number(hidesPasswords(overview, one.owner)) - Number(hidesPasswords(overview, other.owner)),
    );
}

/** The member's own vault or My Items. Where policy leaves them neither, a collection. */
export function defaultOwner(overview: VaultOverview): Owner {
  const own = firstOwner(overview, ItemType.login, []);
  return mayAdd(overview, ItemType.login, own).allow
    ? own
    : (openCollections(overview)[0]?.owner ?? PERSONAL);
}

interface Props {
  overview: VaultOverview;
  value: Owner;
  onChange: (owner: Owner) => void;
}

export function OwnerSelect({ overview, value, onChange }: Props) {
  const collections = openCollections(overview);
  const personalDenial = denial(mayAdd(overview, ItemType.login, PERSONAL));
  const [chosen = null] = value.collectionIds;
  const isShared =
    chosen !== null && overview.subject.memberships.every(({ myItemsId }) => myItemsId !== chosen);
  const hints = [
    personalDenial,
    isShared && t('save_shared'),
    hidesPasswords(overview, value) && t('edit_willBeHidden'),
  ];
  return (
    <Select<string | null>
      label={t('save_in')}
      value={chosen}
      options={[
        { value: null, label: t('popup_personal'), disabled: personalDenial !== null },
        ...collections,
      ]}
      hint={hints.filter(Boolean).join(' ')}
      onChange={(id) =>
        onChange(collections.find((collection) => collection.value === id)?.owner ?? PERSONAL)
      }
    />
  );
}
