import type { CapturedLogin } from '../../background/fill/messages.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Dialog } from '../shared/Dialog.tsx';
import { itemName } from '../shared/item-labels.ts';
import { send } from '../shared/send.ts';
import type { Scope } from './ItemList.tsx';
import { prompt } from './prompts.tsx';
import type { EditRoute, ScreenProps } from './route.ts';
import type { CurrentPage } from './use-vault.ts';

/** Only the origin is saved: a path or a query can hold a token, and is seldom the same twice. */
export function newItemRoute(page: { url: string } | null | undefined, scope?: Scope): EditRoute {
  return {
    screen: 'edit',
    target: { kind: 'new', id: crypto.randomUUID() },
    url: page ? URL.parse(page.url)?.origin : undefined,
    collectionId: scope?.kind === 'collection' ? scope.id : undefined,
  };
}

function updateRoute(id: string, { password }: CapturedLogin): EditRoute {
  return { screen: 'edit', target: { kind: 'edit', id }, typed: { 'login.password': password } };
}

function chooseItem(known: ItemSummary[]): Promise<ItemSummary | 'new' | null> {
  return prompt((answer) => (
    <Dialog
      title={t('edit_saveFromPage')}
      onClose={() => answer(null)}
      actions={
        <>
          <Button onClick={() => answer(null)}>{t('common_cancel')}</Button>
          <Button onClick={() => answer('new')}>{t('edit_saveAsNew')}</Button>
        </>
      }
    >
      <p>{t('edit_alreadyKnown')}</p>
      {known.map((item) => (
        <Button
          key={item.id}
          icon="key"
          denied={item.restricted ? t('rule_passwordsHidden') : null}
          onClick={() => answer(item)}
        >
          <span class="truncate">
            {t('edit_updatePasswordOf')} <bdi>{itemName(item)}</bdi>
          </span>
        </Button>
      ))}
    </Dialog>
  ));
}

/** Opens the editor with what the member typed into the page. Nothing is saved until they say so there. */
export async function saveFromPage(page: CurrentPage, go: ScreenProps['go']): Promise<void> {
  const login = await send('fill.capture', { tabId: page.tabId });
  const username = login.username.toLowerCase();
  const known = page.items.filter(({ subtitle }) => !username || subtitle.toLowerCase() === username);
  const choice = known.length ? await chooseItem(known) : 'new';
  if (choice === 'new') {
    go({
      ...newItemRoute(login),
      typed: { 'login.username': login.username, 'login.password': login.password },
    });
  } else if (choice) go(updateRoute(choice.id, login));
}

export async function updateFromPage(id: string, page: CurrentPage, go: ScreenProps['go']): Promise<void> {
  go(updateRoute(id, await send('fill.capture', { tabId: page.tabId })));
}
