import { useRef, useState } from 'preact/hooks';
import { outcome, type Outcome, type WayOut, WAYS_OUT } from '../../core/ways-out.ts';
import { say, t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Icon } from '../shared/Icon.tsx';
import { Notice } from '../shared/Notice.tsx';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { probePage } from './page-probes.ts';
import './selfcheck.css';

const GROUPS = [
  { title: 'selfcheck_groupExtension', first: WAYS_OUT.showOrCopy, last: WAYS_OUT.diskStorage },
  { title: 'selfcheck_groupPlace', first: WAYS_OUT.unmatchedPage, last: WAYS_OUT.fakedClick },
  { title: 'selfcheck_groupAfter', first: WAYS_OUT.showPasswordButton, last: WAYS_OUT.developerTools },
  { title: 'selfcheck_groupBeyond', first: WAYS_OUT.otherClient, last: WAYS_OUT.otherClient },
  { title: 'selfcheck_groupOtherForms', first: WAYS_OUT.captureMasked, last: WAYS_OUT.notALogin },
] as const;

const LOOKS = {
  closed: { text: 'selfcheck_closed', tone: 'tone-success', icon: 'check' },
  open: { text: 'selfcheck_open', tone: 'tone-danger', icon: 'warning' },
  untestable: { text: 'selfcheck_untestable', tone: '', icon: 'info' },
} as const;

/** These turn on a change at the server or a real page load, which a throwaway secret cannot bring about. */
const NEEDS_OUTSIDE = [
  outcome('saveReply', 'untestable', { key: 'selfcheck_needsServer' }),
  outcome('loweredGrant', 'untestable', { key: 'selfcheck_needsServer' }),
  outcome('revokedOffline', 'untestable', { key: 'selfcheck_needsServer' }),
  outcome('navigationDuringFill', 'untestable', { key: 'selfcheck_needsSite' }),
];

async function runSelfCheck(container: HTMLElement): Promise<Outcome[]> {
  const inPage = await probePage(container);
  // Later entries win: the probe of sealed fill replaces the reading of a guarded input.
  const all = [...NEEDS_OUTSIDE, ...inPage, ...(await send('selfcheck.run', {}))];
  return [...new Map(all.map((found) => [found.way, found])).values()].sort((a, b) => a.row - b.row);
}

const wayOut = (way: WayOut) => t(`selfcheck_way_${way}`);

function Row({ outcome: { way, row, verdict, detail } }: { outcome: Outcome }) {
  const { text, tone, icon } = LOOKS[verdict];
  return (
    <tr>
      <td class="muted">{row}</td>
      <th scope="row">{wayOut(way)}</th>
      <td>
        <span class={`badge ${tone}`}>
          <Icon name={icon} size={12} />
          {t(text)}
        </span>
      </td>
      <td class="muted">{say(detail)}</td>
    </tr>
  );
}

/** The open rows come last in the report, and are what the reader came for. */
function OpenRows({ outcomes }: { outcomes: Outcome[] }) {
  const open = outcomes.filter(({ verdict }) => verdict === 'open');
  if (open.length === 0) return null;
  return (
    <Notice tone="warning" title={t('selfcheck_openHere')}>
      <ul class="plain-list">
        {open.map(({ way, row }) => (
          <li key={row}>
            {row}. {wayOut(way)}
          </li>
        ))}
      </ul>
    </Notice>
  );
}

function Report({ outcomes }: { outcomes: Outcome[] }) {
  return GROUPS.map(({ title, first, last }) => (
    <section key={title} class="stack tight">
      <h2 id={title}>{t(title)}</h2>
      <table class="table card" aria-labelledby={title}>
        <thead>
          <tr>
            <th scope="col">{t('selfcheck_columnRow')}</th>
            <th scope="col">{t('selfcheck_columnWay')}</th>
            <th scope="col">{t('selfcheck_columnResult')}</th>
            <th scope="col">{t('selfcheck_columnDetail')}</th>
          </tr>
        </thead>
        <tbody>
          {outcomes
            .filter(({ row }) => row >= first && row <= last)
            .map((found) => (
              <Row key={found.way} outcome={found} />
            ))}
        </tbody>
      </table>
    </section>
  ));
}

/** One button that tries each way out in this browser. Its headings start at level 2. */
export function SelfCheck() {
  const [outcomes, setOutcomes] = useState<Outcome[] | null>(null);
  const container = useRef<HTMLDivElement>(null);
  const { run, busy, problem } = useAction();
  const count = (wanted: Outcome['verdict']) =>
    outcomes?.filter(({ verdict }) => verdict === wanted).length ?? 0;
  const totals = { closed: count('closed'), open: count('open'), untestable: count('untestable') };

  async function check() {
    setOutcomes(null);
    if (container.current) setOutcomes(await runSelfCheck(container.current));
  }

  return (
    <div class="selfcheck stack">
      <p>{t('selfcheck_intro')}</p>
      <div class="row wrap">
        <Button variant="primary" icon="shieldCheck" busy={busy} onClick={() => run(check)}>
          {t('selfcheck_run')}
        </Button>
        <p role="status">{busy ? t('selfcheck_running') : outcomes && t('selfcheck_totals', totals)}</p>
      </div>
      <div class="selfcheck-forms" ref={container} aria-hidden="true" />
      <ProblemNotice problem={problem} />
      {outcomes && <OpenRows outcomes={outcomes} />}
      {outcomes && <Report outcomes={outcomes} />}
    </div>
  );
}
