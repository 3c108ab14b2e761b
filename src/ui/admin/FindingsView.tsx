import { useMemo } from 'preact/hooks';
import { findInEvents, type Finding, findInOrganization, SEVERITY } from '../../core/audit/findings.ts';
import { say, t } from '../../locales/t.ts';
import { EmptyState } from '../shared/EmptyState.tsx';
import { formatDate } from '../shared/dates.ts';
import { ExportButtons } from './Exports.tsx';
import { describeFinding, findingsTable } from './finding-words.ts';
import { Chips, Paged, Sentence } from './parts.tsx';
import { useHistory } from './use-history.ts';
import type { ViewProps } from './view.ts';
import { itemName, memberName } from './words.ts';

const TONES = { high: 'danger', medium: 'warning', low: 'info' } as const;

function FindingCard({ organization, go, finding }: ViewProps & { finding: Finding }) {
  const { cause, remedy } = describeFinding(organization, finding);
  return (
    <li class="stack tight pad">
      <p>
        <Sentence phrase={cause} />
      </p>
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
  const { organization, engine } = props;
  const { value: history, problem } = useHistory(organization);
  const standing = useMemo(() => findInOrganization(engine), [engine]);
  const findings = useMemo(() => {
    const order = Object.keys(SEVERITY);
    return [...standing, ...findInEvents(engine, history?.events ?? [])].toSorted(
      (a, b) => order.indexOf(a.kind) - order.indexOf(b.kind),
    );
  }, [standing, history]);
  const byKind = useMemo(() => [...Map.groupBy(findings, ({ kind }) => kind)], [findings]);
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
                  <FindingCard key={at} {...props} finding={finding} />
                ))}
              </ul>
            )}
          </Paged>
        </section>
      ))}
    </div>
  );
}
