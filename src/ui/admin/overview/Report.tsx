// The report for an auditor: one page that needs nothing else to be read or printed, and runs no script.
import { type ComponentChildren, render } from 'preact';
import type { SightChange } from '../../../core/access/compare.ts';
import { type SavedUri, withoutCredentials } from '../../../core/address/saved.ts';
import { SEVERITY } from '../../../core/audit/findings.ts';
import type { History } from '../../../core/audit/history.ts';
import type { ChangesSince } from '../../../core/audit/review.ts';
import { type Assessment, LOGIN_STATES } from '../../../core/audit/verdict.ts';
import { t } from '../../../locales/t.ts';
import { formatDate } from '../../shared/dates.ts';
import { expectationPhrase } from '../expectation-words.ts';
import { describeFinding } from '../finding-words.ts';
import { shiftsOf } from '../manage/PreviewPane.tsx';
import { Names } from '../manage/names.tsx';
import { Sentence } from '../parts.tsx';
import type { ViewProps } from '../view.ts';
import { itemName, scopeOf } from '../words.ts';
import styles from './report.css?raw';
import { addressText, editorsText, verdictReason } from './words.ts';

interface Facts extends Pick<ViewProps, 'organization' | 'readAt' | 'findings' | 'verdicts'> {
  assessment: Assessment;
  due: number;
  unchecked: { text: string }[];
  history: History | undefined;
  reviewedAt: number | undefined;
  changes: ChangesSince | null;
}

const LIMITS = ['moment', 'rules', 'clients', 'page', 'log'] as const;

const all = (names: string[]) => <Names names={names} limit={Infinity} />;

function Rows({ columns, rows, none }: { columns: string[]; rows: ComponentChildren[][]; none: string }) {
  if (rows.length === 0) return <p>{none}</p>;
  return (
    <table>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Findings({ organization, findings }: Facts) {
  const rows = findings.map((finding) => {
    const safe =
      finding.kind === 'looseAddress' ? { ...finding, uri: withoutCredentials(finding.uri) } : finding;
    const { cause, remedy } = describeFinding(organization, safe);
    return [
      t(`admin_severity_${SEVERITY[finding.kind]}`),
      <>
        <Sentence phrase={cause} />
        <p class="remedy">
          {t('admin_remedy')} <Sentence phrase={remedy} />
        </p>
      </>,
      all(finding.members.map((at) => organization.members[at]?.email ?? '')),
      all(finding.items.map((at) => itemName(organization.items[at]))),
    ];
  });
  const columns = [t('overview_severity'), t('overview_finding'), t('manage_members'), t('admin_tabItems')];
  return (
    <Rows
      columns={columns}
      rows={rows}
      none={t(organization.gaps.length > 0 ? 'admin_noFindingsSeen' : 'admin_noFindings')}
    />
  );
}

function Expectations({ organization, verdicts }: Facts) {
  const rows = verdicts.map(({ expectation, state, breaches }, at) => [
    t(`admin_verdict_${state}`),
    <Sentence key={at} phrase={expectationPhrase(organization, expectation)} />,
    all(breaches.map(({ member }) => member.email)),
  ]);
  return (
    <Rows
      columns={[t('manage_status'), t('admin_rule'), t('overview_brokenBy')]}
      rows={rows}
      none={t('admin_noExpectations')}
    />
  );
}

function Changes({ organization, changes, history, reviewedAt }: Facts) {
  if (reviewedAt === undefined) return <p>{t('overview_neverReviewed')}</p>;
  if (!changes) return <p>{t('overview_reviewNeedsWhole')}</p>;
  const shifts = ({ member, items }: SightChange) =>
    shiftsOf(items, true).map(({ text, names }) => [all([member.email]), text, all(names)]);
  const addresses = (uris: SavedUri[]) =>
    all(uris.map((saved) => addressText({ ...saved, uri: withoutCredentials(saved.uri) })));
  return (
    <>
      <p>{t('overview_reviewedAt', { time: formatDate(reviewedAt) })}</p>
      <Rows
        columns={[t('admin_member'), t('admin_access'), t('admin_tabItems')]}
        rows={changes.sight.flatMap(shifts)}
        none={t('manage_nobodyAffected')}
      />
      <h3>{t('overview_addressChanges')}</h3>
      <Rows
        columns={[t('admin_item'), t('overview_added'), t('overview_removed'), t('overview_savedBy')]}
        rows={changes.addresses.map((change) => [
          all([itemName(change.item)]),
          addresses(change.added),
          addresses(change.removed),
          editorsText(organization, change, history, reviewedAt),
        ])}
        none={t('manage_none')}
      />
    </>
  );
}

function Report(facts: Facts) {
  const { organization, readAt, assessment, history, unchecked } = facts;
  const { verdict, logins, expectations } = assessment;
  const title = t('overview_reportTitle', { name: organization.name });
  const about = [
    [t('overview_date'), `${formatDate(readAt)} (${new Date(readAt).toISOString()})`],
    [t('overview_madeBy'), organization.members.find(({ id }) => id === organization.selfId)?.email ?? ''],
    [t('overview_scope'), scopeOf(organization).join(', ')],
    [t('overview_serverRules'), t(`admin_rules_${organization.server}`)],
    [
      t('manage_events'),
      history ? t('admin_logSince', { since: formatDate(history.since) }) : t('admin_logUnread'),
    ],
    ...LOGIN_STATES.map((state) => [
      `${t('overview_restrictedLogins')}: ${t(`overview_state_${state}`)}`,
      logins[state],
    ]),
    [t('overview_brokenExpectations'), expectations.broken],
    [t('overview_dueAfterLeavers'), facts.due],
  ];
  const list = (lines: string[]) => (
    <ul>
      {lines.map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  );
  return (
    <html lang={document.documentElement.lang}>
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>{title}</title>
        <style>{styles}</style>
      </head>
      <body>
        <h1>{title}</h1>
        <section class={`verdict ${verdict}`}>
          <h2>{t(`overview_verdict_${verdict}`)}</h2>
          <p>{verdictReason(assessment)}</p>
        </section>
        <table>
          <tbody>
            {about.map(([name, value]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td>{value}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <h2>{t('admin_tabFindings')}</h2>
        <Findings {...facts} />
        <h2>{t('admin_tabExpectations')}</h2>
        <Expectations {...facts} />
        <h2>{t('overview_changes')}</h2>
        <Changes {...facts} />
        {unchecked.length > 0 && <h2>{t('overview_unchecked')}</h2>}
        {unchecked.length > 0 && list(unchecked.map(({ text }) => text))}
        <h2>{t('overview_limits')}</h2>
        {list(LIMITS.map((limit) => t(`overview_limit_${limit}`)))}
      </body>
    </html>
  );
}

/** Built as elements and then serialised, so that a name can never become markup. */
export function reportFile(facts: Facts): Blob {
  const holder = document.createElement('div');
  render(<Report {...facts} />, holder);
  return new Blob([`<!doctype html>\n${holder.firstElementChild?.outerHTML}\n`], {
    type: 'text/html;charset=utf-8',
  });
}
