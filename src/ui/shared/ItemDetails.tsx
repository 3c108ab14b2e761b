import { type ComponentChildren, Fragment, toChildArray } from 'preact';
import type { FieldView, ItemView } from '../../background/gate/item-view.ts';
import type { CollectionSummary } from '../../core/vault/views.ts';
import type { TextKey } from '../../locales/keys.ts';
import { t } from '../../locales/t.ts';
import { DetailRow } from './DetailRow.tsx';
import { type FieldCallbacks, FieldDetail } from './FieldDetail.tsx';
import { Notice } from './Notice.tsx';
import { formatDate } from './dates.ts';
import './items.css';

interface Props extends FieldCallbacks {
  item: ItemView;
  /** The member's collections, for their names. */
  collections: readonly CollectionSummary[];
  /** The row with the current one-time code. It stands above the authenticator key. */
  code?: ComponentChildren;
  /** The button beside the attachment at this position. */
  download?: (at: number, name: string) => ComponentChildren;
}

const WEB_ADDRESS = /^https?:\/\//i;

function Group({ title, children }: { title?: string; children: ComponentChildren }) {
  if (toChildArray(children).length === 0) return null;
  return (
    <div>
      {title && <h2 class="group-title">{title}</h2>}
      <div class="card">{children}</div>
    </div>
  );
}

function Grants({ item, collections }: Pick<Props, 'item' | 'collections'>) {
  return (
    <ul class="plain-list">
      {item.grants.map(({ collectionId, grant }) => (
        <li key={collectionId}>
          <bdi>{collections.find(({ id }) => id === collectionId)?.name ?? t('popup_unreadableName')}</bdi>
          <span class="muted">: {t(`grant_${grant}`)}</span>
        </li>
      ))}
    </ul>
  );
}

/** Anything but an http or https address stays text, so that no `javascript:` or `data:` one can be opened. */
function Address({ uri }: { uri: string }) {
  if (!WEB_ADDRESS.test(uri)) return <bdi>{uri}</bdi>;
  return (
    <a href={uri} target="_blank" rel="noreferrer" dir="ltr">
      {uri}
    </a>
  );
}

function restrictionOf({ hasPassword, fields, history, passkeys, binding }: ItemView): TextKey {
  if (hasPassword || binding?.fault) return 'rule_passwordsHidden';
  const hides = history.length + passkeys.length > 0 || fields.some(({ secret }) => secret);
  return hides ? 'popup_restrictedOther' : 'popup_restrictedNothing';
}

function Dates({ item }: { item: ItemView }) {
  const dates = [
    ['popup_created', item.creationDate],
    ['popup_changed', item.revisionDate],
    ['popup_passwordChanged', item.passwordRevisionDate],
  ] as const;
  return (
    <div class="muted small">
      {dates.map(([key, date]) => date && <p key={key}>{t(key, { date: formatDate(date) })}</p>)}
    </div>
  );
}

/** An item of any type. It is given no secret: each comes from `onReveal`, when the member asks. */
export function ItemDetails({ item, collections, code, download, onReveal, onCopy }: Props) {
  const shared = { item, onReveal, onCopy };
  const detail = (field: FieldView) => (
    <Fragment key={field.path}>
      {field.path === 'login.totp' && code}
      <FieldDetail {...shared} field={field} />
    </Fragment>
  );
  const grants = item.grants.length > 0 && <Grants item={item} collections={collections} />;
  return (
    <div class="stack">
      {item.broken && (
        <Notice tone="danger">
          {t(item.decisions.fill.rule === 'rule_withheld' ? 'rule_withheld' : 'rule_broken')}
        </Notice>
      )}
      {item.restricted && (
        <Notice icon="eyeOff" title={t('popup_restricted')}>
          {t(restrictionOf(item))}
          {grants}
        </Notice>
      )}
      <Group>{item.fields.filter(({ name }) => name === null).map(detail)}</Group>
      <Group>
        {item.uris.map(({ uri }, at) => (
          <DetailRow key={at} label={t('popup_address')}>
            <Address uri={uri} />
          </DetailRow>
        ))}
        {item.damagedUris > 0 && (
          <DetailRow label={t('popup_address')}>
            <span class="muted">{t('popup_damagedAddresses', { count: item.damagedUris })}</span>
          </DetailRow>
        )}
        {item.notes !== '' &&
          detail({ path: 'notes', name: null, kind: 'text', secret: false, value: item.notes })}
      </Group>
      <Group title={t('popup_customFields')}>
        {item.fields.filter(({ name }) => name !== null).map(detail)}
      </Group>
      <Group>
        {item.passkeys.map(({ rpId, userName }, at) => (
          <DetailRow key={at} label={t('popup_passkey')}>
            <bdi>{rpId}</bdi> <bdi class="muted">{userName}</bdi>
          </DetailRow>
        ))}
        {item.attachments.map((name, at) => (
          <DetailRow key={`file${at}`} label={t('popup_attachment')} actions={download?.(at, name)}>
            <bdi>{name || t('popup_unreadableName')}</bdi>
          </DetailRow>
        ))}
        {!item.restricted && grants && <DetailRow label={t('popup_collections')}>{grants}</DetailRow>}
      </Group>
      <Group title={t('popup_history')}>
        {item.history.map(({ path, date }, at) => (
          <FieldDetail
            key={path}
            {...shared}
            field={{ path, name: null, kind: 'hidden', secret: true, value: null }}
            label={t('popup_usedUntil', { date: formatDate(date) })}
            noun={t('popup_earlierPassword', { number: at + 1 })}
          />
        ))}
      </Group>
      <Dates item={item} />
    </div>
  );
}
