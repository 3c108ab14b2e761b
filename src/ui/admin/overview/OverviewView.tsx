import { useMemo } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { organizationFacts } from '../../../core/access/facts.ts';
import { changesSince, isReviewable } from '../../../core/audit/review.ts';
import { assess, dueAfterLeavers } from '../../../core/audit/verdict.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Icon } from '../../shared/Icon.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { formatDate } from '../../shared/dates.ts';
import { denial } from '../../shared/denial.ts';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { download } from '../download.ts';
import { useAllFindings } from '../use-history.ts';
import type { ViewProps } from '../view.ts';
import { reportFile } from './Report.tsx';
import { ReviewSection } from './ReviewSection.tsx';
import { uncheckedOf, verdictReason } from './words.ts';
import './overview.css';

const LOOKS = {
  broken: { tone: 'danger', icon: 'warning' },
  unsure: { tone: 'warning', icon: 'info' },
  inKeyveil: { tone: 'warning', icon: 'shield' },
  holds: { tone: 'success', icon: 'shieldCheck' },
  unused: { tone: 'info', icon: 'info' },
} as const;

interface FigureProps {
  /** Null while it is being worked out. */
  count: number | null;
  label: string;
  /** For a count above zero. */
  tone: 'danger' | 'warning' | 'success';
  onOpen: () => void;
}

function Figure({ count, label, tone, onOpen }: FigureProps) {
  return (
    <button type="button" class={`overview-figure card tone-${count ? tone : 'plain'}`} onClick={onOpen}>
      <strong>{count === null ? '…' : count.toLocaleString()}</strong> <span>{label}</span>
    </button>
  );
}

function HourlyCheck({ organization, subject }: ViewProps) {
  const status = useAsk('warning.status', {}, ['warning']).value;
  const { run, problem } = useAction();
  if (!status) return null;
  const last = status.checkedAt && t('overview_lastCheck', { time: formatDate(status.checkedAt) });
  return (
    <>
      <Checkbox
        label={t('overview_hourly')}
        hint={[t('overview_hourlyHint'), last, status.problem && say(status.problem)]
          .filter(Boolean)
          .join(' ')}
        checked={status.on}
        denied={denial(decide(subject, 'readAllItems', organizationFacts(organization.id)))}
        onChange={(on) => run(() => send('warning.set', { on }))}
      />
      <ProblemNotice problem={problem} />
    </>
  );
}

export function OverviewView(view: ViewProps) {
  const { organization, engine, verdicts, go } = view;
  const { findings, history } = useAllFindings(view);
  const review = useAsk('admin.review', { organizationId: organization.id });
  const assessment = useMemo(() => assess(engine, view.findings, verdicts), [engine, verdicts]);
  const logRead = Boolean(history.value ?? history.problem);
  const due = useMemo(
    () => (logRead ? dueAfterLeavers(organization, history.value?.events ?? []) : null),
    [organization, logRead, history.value],
  );
  const changes = useMemo(
    () => (review.value && isReviewable(organization) ? changesSince(engine, review.value.baseline) : null),
    [engine, review.value],
  );
  const unchecked = uncheckedOf(organization, assessment, {
    log: history.problem,
    expectations: view.local.problem,
  });
  const { verdict, logins, expectations, defeats } = assessment;
  const otherFindings = findings.filter(({ kind }) => kind !== 'defeated').length;
  // Until this browser's rules are in, the verdict could be too kind.
  if (!view.local.value && !view.local.problem) return null;

  function saveReport() {
    const facts = {
      ...view,
      findings,
      assessment,
      due: due ?? 0,
      changes,
      unchecked,
      history: history.value,
    };
    download(reportFile({ ...facts, reviewedAt: review.value?.at }), organization.name, 'report', 'html');
  }

  return (
    <div class="stack overview">
      <section class={`overview-verdict tone-${LOOKS[verdict].tone}`} aria-labelledby="overview-verdict">
        <Icon name={LOOKS[verdict].icon} size={32} />
        <div class="admin-heading">
          <h2 id="overview-verdict">{t(`overview_verdict_${verdict}`)}</h2>
          <p>{verdictReason(assessment)}</p>
        </div>
        {defeats > 0 && (
          <Button variant="primary" onClick={() => go('findings', 'defeated')}>
            {t('overview_seeDefeats', { count: defeats })}
          </Button>
        )}
      </section>

      <h2 class="group-title">{t('overview_restrictedLogins')}</h2>
      <div class="overview-figures">
        <Figure
          count={logins.defeated}
          label={t('overview_state_defeated')}
          tone="danger"
          onOpen={() => go('findings', 'defeated')}
        />
        <Figure
          count={logins.readable}
          label={t('overview_state_readable')}
          tone="warning"
          onOpen={() => go('logins', 'readable')}
        />
        <Figure
          count={logins.protected}
          label={t('overview_state_protected')}
          tone="success"
          onOpen={() => go('logins', 'protected')}
        />
      </div>
      <h2 class="group-title">{t('overview_toDo')}</h2>
      <div class="overview-figures">
        <Figure
          count={expectations.broken}
          label={t('overview_brokenExpectations')}
          tone="danger"
          onOpen={() => go('expectations')}
        />
        <Figure
          count={due}
          label={t('overview_dueAfterLeavers')}
          tone="warning"
          onOpen={() => go('leavers')}
        />
        <Figure
          count={otherFindings}
          label={t('overview_otherFindings')}
          tone="warning"
          onOpen={() => go('findings')}
        />
      </div>

      {unchecked.length > 0 && (
        <section class="card pad stack tight" aria-labelledby="overview-unchecked">
          <h2 id="overview-unchecked">{t('overview_unchecked')}</h2>
          <ul>
            {unchecked.map(({ text, tab, list }) => (
              <li key={text}>
                {tab ? (
                  <button type="button" class="admin-link" onClick={() => go(tab, list)}>
                    {text}
                  </button>
                ) : (
                  text
                )}
              </li>
            ))}
          </ul>
        </section>
      )}
      <ReviewSection view={view} review={review} changes={changes} history={history.value} />
      <div class="row wrap">
        <div class="admin-heading">
          <HourlyCheck {...view} />
        </div>
        <Button
          icon="download"
          busy={!logRead || (review.value === undefined && !review.problem)}
          onClick={saveReport}
        >
          {t('overview_report')}
        </Button>
      </div>
    </div>
  );
}
