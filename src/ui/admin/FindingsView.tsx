import { useMemo, useState } from 'preact/hooks';
import { type Finding, SEVERITY } from '../../core/audit/findings.ts';
import { remediesFor } from '../../core/audit/remedies.ts';
import { say, t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { formatDate } from '../shared/dates.ts';
import { ExportButtons } from './Exports.tsx';
import { type Fix, FixDialog } from './FixDialog.tsx';
import { describeFinding, findingsTable } from './finding-words.ts';
import { Chips, Paged, Sentence } from './parts.tsx';
import { useAllFindings } from './use-history.ts';
import type { ViewProps } from './view.ts';
import { itemName, memberName } from './words.ts';

const TONES = { high: 'danger', medium: 'warning', low: 'info' } as const;

function FindingCard({
  organization,
  engine,
  go,
  finding,
  onFix,
}: ViewProps & { finding: Finding; onFix: (fix: Fix) => void }) {
  const { cause, remedy } = describeFinding(organization, finding);
  const remedies = remediesFor(engine, finding);
  return (
    <li class="stack tight pad">
      <div class="row">
        <p class="grow">
          <Sentence phrase={cause} />
        </p>
        {remedies.length > 0 && (
          <Button
            variant="primary"
            compact
            label={t('overview_fixFinding', { cause: say(cause) })}
            onClick={() => onFix({ cause, remedies })}
          >
            {t('overview_fix')}
          </Button>
        )}
      </div>
      <p class="muted">
        <strong>{t('admin_remedy')}</strong> <Sentence phrase={remedy} />
      </p>
      <Chips
        label={t('admin_members', { count: finding.members.length })}
        entries={finding.members}
        name={(at) => memberName(organization.members[at])}
        onOpen={(at) => go('member', organization.members[at]?.id)}
      />
      <Chips
        label={t('admin_items', { count: finding.items.length })}
        entries={finding.items}
        name={(at) => itemName(organization.items[at])}
        onOpen={(at) => go('items', organization.items[at]?.id)}
      />
    </li>
  );
}

export function FindingsView(props: ViewProps) {
  const { organization, selectedId, go } = props;
  const {
    findings,
    history: { value: history, problem },
  } = useAllFindings(props);
  const [fix, setFix] = useState<Fix | null>(null);
  const onlyDefeated = selectedId === 'defeated';
  const byKind = useMemo(
    () =>
      [...Map.groupBy(findings, ({ kind }) => kind)].filter(([kind]) => !onlyDefeated || kind === 'defeated'),
    [findings, onlyDefeated],
  );
  const log = problem
    ? `${t('admin_logUnread')} ${say(problem)}`
    : history
      ? t('admin_logSince', { since: formatDate(history.since) })
      : t('admin_logReading');

  return (
    <div class="stack">
      <div class="row wrap">
        <p class="muted admin-heading" role="status">
          {t('admin_findings', { count: findings.length })}. {log}
        </p>
        {(history || problem) && (
          <ExportButtons
            organization={organization}
            name="findings"
            table={() => findingsTable(organization, findings)}
          />
        )}
      </div>
      {onlyDefeated && byKind.length === 0 && findings.length > 0 && (
        <EmptyState
          icon="shieldCheck"
          title={t(organization.gaps.length > 0 ? 'admin_noFindingsSeen' : 'overview_noDefeats')}
        />
      )}
      {findings.length === 0 && (
        <EmptyState
          icon="shieldCheck"
          title={t(organization.gaps.length > 0 ? 'admin_noFindingsSeen' : 'admin_noFindings')}
        />
      )}
      {byKind.map(([kind, found]) => (
        <section key={kind} class={`admin-findings card tone-${TONES[SEVERITY[kind]]}`}>
          <div class="row wrap pad">
            <span class="badge">{t(`admin_severity_${SEVERITY[kind]}`)}</span>
            <h2>{t(`admin_finding_${kind}`)}</h2>
            <span class="muted">{found.length}</span>
          </div>
          <Paged entries={found} size={10}>
            {(shown) => (
              <ul class="plain-list">
                {shown.map((finding, at) => (
                  <FindingCard key={at} {...props} finding={finding} onFix={setFix} />
                ))}
              </ul>
            )}
          </Paged>
        </section>
      ))}
      {onlyDefeated && (
        <Button class="admin-more" onClick={() => go('findings')}>
          {t('overview_allFindings')}
        </Button>
      )}
      {fix && <FixDialog view={props} {...fix} onClose={() => setFix(null)} />}
    </div>
  );
}
