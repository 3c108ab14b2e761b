import { useRef } from 'preact/hooks';
import type { ItemView } from '../../../background/gate/item-view.ts';
import { ItemType } from '../../../core/item/types.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { EmptyState } from '../../shared/EmptyState.tsx';
import { ItemDetails } from '../../shared/ItemDetails.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { denial } from '../../shared/denial.ts';
import { itemName } from '../../shared/item-labels.ts';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { useAnswer } from '../../shared/use-ask.ts';
import { Screen } from '../Screen.tsx';
import { requestCopy } from '../copy.ts';
import { requestFill, requestOpenAndFill } from '../fill.ts';
import { RepromptDialog, withReprompt } from '../reprompt.tsx';
import type { ScreenProps } from '../route.ts';
import { DownloadButton } from './DownloadButton.tsx';
import { BindingNotice } from './BindingNotice.tsx';
import { ItemActions } from './ItemActions.tsx';
import { OneTimeCode } from './OneTimeCode.tsx';
import { organise } from './organise.ts';

function FillButton({
  item,
  page,
  run,
}: {
  item: ItemView;
  page: ScreenProps['page'];
  run: (work: () => Promise<void>) => void;
}) {
  const denied = denial(item.decisions.fill);
  const fitsAnyPage = item.type === ItemType.card || item.type === ItemType.identity;
  if (page && (fitsAnyPage || page.items.some(({ id }) => id === item.id))) {
    return (
      <Button
        variant="primary"
        label={t('popup_fillItem', { name: itemName(item) })}
        denied={denied}
        onClick={() => run(() => requestFill(item.id))}
      >
        {t('popup_fill')}
      </Button>
    );
  }
  return (
    item.uris.length > 0 && (
      <Button icon="external" denied={denied} onClick={() => run(() => requestOpenAndFill(item.id))}>
        {t('popup_openAndFill')}
      </Button>
    )
  );
}

export function ItemScreen({ id, name, ...screen }: ScreenProps & { id: string; name: string }) {
  const { overview, page, go, back } = screen;
  const seen = useRef(false);
  const read = async () => {
    const view = await send('item.view', { id, refresh: seen.current });
    seen.current = true;
    return view;
  };
  const { value: item, problem, reload } = useAnswer(id, read, ['vault']);
  const action = useAction();

  const onReveal = (path: string) =>
    action.run(() => withReprompt(id, () => send('item.reveal', { id, path })));

  const onCopy = (path: string, noun: string) => action.run(() => requestCopy(id, path, noun));

  const actions = item && (
    <>
      <Button
        variant="quiet"
        icon="star"
        label={t('edit_favorite')}
        aria-pressed={item.favorite}
        denied={denial(item.decisions.organise)}
        onClick={() => action.run(() => organise(id, { favorite: !item.favorite }))}
      />
      <Button
        icon="edit"
        denied={denial(item.decisions.edit)}
        onClick={() => go({ screen: 'edit', target: { kind: 'edit', id } })}
      >
        {t('edit_edit')}
      </Button>
    </>
  );

  return (
    <Screen title={item ? itemName(item) : name} back={back} actions={actions}>
      {problem?.key === 'gate_reprompt' && (
        <RepromptDialog id={id} onDone={(answered) => (answered ? reload() : back())} />
      )}
      {problem && problem.key !== 'gate_reprompt' && (
        <EmptyState icon="error" title={t('popup_itemUnavailable')}>
          <p role="alert">{say(problem)}</p>
        </EmptyState>
      )}
      {item && (
        <>
          <ProblemNotice problem={action.problem} />
          {item.state !== 'active' && (
            <Notice tone="warning">{t(item.state === 'trashed' ? 'rule_inTrash' : 'rule_archived')}</Notice>
          )}
          {page?.notice && page.failed === id && <Notice tone="warning">{say(page.notice)}</Notice>}
          <FillButton item={item} page={page} run={action.run} />
          {item.binding && <BindingNotice binding={item.binding} />}
          <ItemDetails
            item={item}
            collections={overview?.collections ?? []}
            code={<OneTimeCode id={id} onCopy={onCopy} />}
            download={(at, name) => <DownloadButton id={id} at={at} name={name} run={action.run} />}
            onReveal={onReveal}
            onCopy={onCopy}
          />
          <ItemActions {...screen} item={item} run={action.run} />
        </>
      )}
    </Screen>
  );
}
