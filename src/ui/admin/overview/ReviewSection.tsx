import type { History } from '../../../core/audit/history.ts';
import {
  type AddressChange,
  baselineOf,
  type ChangesSince,
  isReviewable,
  type Review,
} from '../../../core/audit/review.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { formatDate } from '../../shared/dates.ts';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import type { Asked } from '../../shared/use-ask.ts';
import { Shifts } from '../manage/PreviewPane.tsx';
import { Link, MemberLabel, Paged, Table } from '../parts.tsx';
import type { ViewProps } from '../view.ts';
import { itemName } from '../words.ts';
import { addressText, editorsText } from './words.ts';

interface Props {
  view: ViewProps;
  review: Asked<Review | null>;
  /** Null without a review, or when only a part of the organisation is seen. */
  changes: ChangesSince | null;
  history: History | undefined;
}

function AddressChanges({
  view,
  history,
  since,
  changed,
}: Pick<Props, 'view' | 'history'> & { since: number; changed: AddressChange[] }) {
  const columns = [t('admin_item'), t('overview_added'), t('overview_removed'), t('overview_savedBy')];
  const lines = (uris: AddressChange['added']) =>
    uris.map((saved, at) => (
      <bdi key={at} class="mono small manage-line">
        {addressText(saved)}
      </bdi>
    ));
  return (
    <>
      <h3>{t('overview_addressChanges')}</h3>
      <Paged entries={changed} size={10}>
        {(shown) => (
          <Table label={t('overview_addressChanges')} columns={columns}>
            {shown.map((change) => (
              <tr key={change.item.id}>
                <th scope="row">
                  <Link onClick={() => view.go('items', change.item.id)}>
                    <bdi>{itemName(change.item)}</bdi>
                  </Link>
                </th>
                <td>{lines(change.added)}</td>
                <td>{lines(change.removed)}</td>
                <td>{editorsText(view.organization, change, history, since)}</td>
              </tr>
            ))}
          </Table>
        )}
      </Paged>
    </>
  );
}

export function ReviewSection({ view, review, changes, history }: Props) {
  const { organization, readAt } = view;
  const { run, busy, problem } = useAction();
  const reviewed = review.value;
  const whole = isReviewable(organization);

  // The baseline is what is on the page, so that nothing the admin has not been shown counts as reviewed.
  async function mark() {
    await send('admin.markReviewed', {
      organizationId: organization.id,
      at: readAt,
      baseline: baselineOf(organization),
    });
    review.reload();
  }

  const nothing = changes && changes.sight.length + changes.addresses.length === 0;
  return (
    <section class="card pad stack" aria-labelledby="overview-review">
      <div class="row wrap">
        <div class="admin-heading">
          <h2 id="overview-review">{t('overview_changes')}</h2>
          <p class="muted">
            {reviewed && t('overview_reviewedAt', { time: formatDate(reviewed.at) })}
            {reviewed === null && t('overview_noReview')}
          </p>
        </div>
        <Button
          icon="check"
          busy={busy}
          denied={whole ? null : t('overview_reviewNeedsWhole')}
          onClick={() => run(mark)}
        >
          {t('overview_markReviewed')}
        </Button>
      </div>
      <ProblemNotice problem={problem ?? review.problem} />
      {reviewed && !whole && <p>{t('overview_reviewNeedsWhole')}</p>}
      {nothing && <p>{t('overview_noChanges')}</p>}
      {changes && changes.sight.length > 0 && (
        <Paged entries={changes.sight} size={10}>
          {(shown) => (
            <ul class="plain-list stack">
              {shown.map(({ member, items }) => (
                <li key={member.id} class="stack tight">
                  <MemberLabel member={member} />
                  <Shifts items={items} past />
                </li>
              ))}
            </ul>
          )}
        </Paged>
      )}
      {reviewed && changes && changes.addresses.length > 0 && (
        <AddressChanges view={view} history={history} since={reviewed.at} changed={changes.addresses} />
      )}
    </section>
  );
}
