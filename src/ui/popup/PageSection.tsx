import { useState } from 'preact/hooks';
import { say, t } from '../../locales/t.ts';
import { PasskeyOffer } from '../passkey/PasskeyOffer.tsx';
import { Button } from '../shared/Button.tsx';
import { ItemRow } from '../shared/ItemRow.tsx';
import { Notice } from '../shared/Notice.tsx';
import type { RowActions } from './ItemList.tsx';
import { ChooseButton, ReportButton } from './choose/FillHelp.tsx';
import { type CurrentPage, SMALL_LIST } from './use-vault.ts';

export function PageSection({
  page,
  onOpen,
  onFill,
  onCopy,
  onSave,
  onSignIn,
}: RowActions & { page: CurrentPage; onSave: () => void; onSignIn: (id: string) => void }) {
  const [shown, setShown] = useState(SMALL_LIST);
  const left = page.items.length - shown;
  const decoyed = page.items.find(({ id }) => id === page.decoyOf);
  const failed = page.items.find(({ id }) => id === page.failed);
  const signIn = decoyed && (
    <Button compact onClick={() => onSignIn(decoyed.id)}>
      {t('guard_signIn')}
    </Button>
  );
  return (
    <section>
      <div class="row">
        <h2 class="section-title grow">
          {t('popup_thisPage')} <bdi class="truncate">{page.host}</bdi>
        </h2>
        <Button
          variant="quiet"
          compact
          class="small"
          icon="plus"
          label={t('edit_saveFromPage')}
          onClick={onSave}
        >
          {t('edit_saveFromPageShort')}
        </Button>
      </div>
      {page.notice && (
        <Notice tone="warning" actions={signIn}>
          {say(page.notice)}
        </Notice>
      )}
      {!page.notice && signIn && <Notice actions={signIn}>{t('guard_signInHint')}</Notice>}
      {failed && (
        <div class="row wrap fill-help">
          <ReportButton id={failed.id} tabId={page.tabId} />
          {!failed.restricted && <ChooseButton id={failed.id} tabId={page.tabId} denied={null} />}
        </div>
      )}
      {page.items.length === 0 && <p class="section-note">{t('popup_noMatches')}</p>}
      <PasskeyOffer key={page.url} tabId={page.tabId} />
      <ul class="item-list">
        {page.items.slice(0, shown).map((item) => (
          <ItemRow key={item.id} item={item} onOpen={onOpen} onFill={onFill} onCopy={onCopy} />
        ))}
      </ul>
      {left > 0 && (
        <div class="more">
          <Button variant="quiet" compact onClick={() => setShown(shown + SMALL_LIST)}>
            {t('popup_more', { count: left })}
          </Button>
        </div>
      )}
    </section>
  );
}
