import { useId, useState } from 'preact/hooks';
import type { Written } from '../../../background/edit/messages.ts';
import type { OfferView } from '../../../background/save/messages.ts';
import { ItemType } from '../../../core/item/types.ts';
import { USERNAME } from '../../../core/page-protocol.ts';
import type { ItemSummary, VaultOverview } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { Select } from '../../shared/Select.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { denial } from '../../shared/denial.ts';
import { fieldLabel, itemName } from '../../shared/item-labels.ts';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { mayAdd } from '../editor/placing.ts';
import { reportSaved } from '../saved.ts';
import { defaultOwner, OwnerSelect } from './OwnerSelect.tsx';
import { type NewLogin, saveLogin, updatePassword } from './save.ts';

interface Props {
  offer: OfferView;
  overview: VaultOverview;
}

const labelOf = (item: ItemSummary) => itemName(item) + (item.subtitle && ` (${item.subtitle})`);

/** Nothing here has the focus at first: a page can lure a click on its notice, and then an Enter. */
export function SaveOffer({ offer, overview }: Props) {
  const { id, updates } = offer;
  const { host, hostname } = new URL(offer.origin);
  const titleId = useId();
  const action = useAction();
  const [chosenId, setChosenId] = useState(updates[0]?.id ?? null);
  const [login, setLogin] = useState<NewLogin>(() => ({
    name: hostname.replace(/^www\./, ''),
    username: offer.username,
    owner: defaultOwner(overview),
  }));
  const updated = updates.find((item) => item.id === chosenId);

  async function finish(saving: Promise<Written | undefined>) {
    const written = await saving;
    if (!written) return;
    reportSaved(written, 'edit_saved');
    await send('save.dismiss', { id });
  }

  return (
    <section class="offer card pad stack" aria-labelledby={titleId}>
      <div>
        <h2 id={titleId}>{t(updated ? 'save_updateTitle' : 'save_title')}</h2>
        <bdi class="muted">{host}</bdi>
      </div>
      {updates.length > 0 && (
        <Select<string | null>
          label={t('save_item')}
          value={updated?.id ?? null}
          options={[
            ...updates.map((item) => ({ value: item.id, label: labelOf(item) })),
            { value: null, label: t('edit_saveAsNew') },
          ]}
          hint={updated && t(updated.organizationId ? 'save_updatesShared' : 'save_keepsOld')}
          onChange={setChosenId}
        />
      )}
      {!updated && (
        <>
          <TextField
            label={fieldLabel('name')}
            value={login.name}
            onInput={(name) => setLogin({ ...login, name })}
          />
          <TextField
            label={fieldLabel(USERNAME)}
            value={login.username}
            onInput={(username) => setLogin({ ...login, username })}
          />
          <OwnerSelect
            overview={overview}
            value={login.owner}
            onChange={(owner) => setLogin({ ...login, owner })}
          />
        </>
      )}
      <ProblemNotice problem={action.problem} />
      <div class="row wrap">
        <Button
          variant="primary"
          compact
          busy={action.busy}
          denied={updated ? null : denial(mayAdd(overview, ItemType.login, login.owner))}
          onClick={() =>
            action.run(() => finish(updated ? updatePassword(offer, updated.id) : saveLogin(offer, login)))
          }
        >
          {t(updated ? 'save_update' : 'save_login')}
        </Button>
        <Button compact onClick={() => action.run(() => send('save.dismiss', { id }))}>
          {t('save_notNow')}
        </Button>
        <Button
          variant="quiet"
          compact
          denied={offer.inPrivateWindow ? t('save_neverPrivate') : null}
          onClick={() => action.run(() => send('save.never', { id }))}
        >
          {t('save_never')}
        </Button>
      </div>
    </section>
  );
}
