import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { SightChange } from '../../../core/access/compare.ts';
import { type Expectation, expectationKey } from '../../../core/audit/expectation-schema.ts';
import { brokenExpectationsOf, type Preview } from '../../../core/audit/plan/preview.ts';
import { t } from '../../../locales/t.ts';
import { Notice } from '../../shared/Notice.tsx';
import { expectationPhrase } from '../expectation-words.ts';
import { MemberLabel, Sentence } from '../parts.tsx';
import { itemName } from '../words.ts';
import { memberText, Names } from './names.tsx';
import { useShortList } from './use-short-list.tsx';

/** Each way that sight can change, the most dangerous first. */
const SHIFTS = [
  {
    would: 'manage_gainsSight',
    did: 'overview_gainsSight',
    tone: 'warning',
    from: ['none', 'fill'],
    to: 'see',
  },
  { would: 'manage_gainsFill', did: 'overview_gainsFill', tone: 'info', from: ['none'], to: 'fill' },
  { would: 'manage_losesSight', did: 'overview_losesSight', tone: 'info', from: ['see'], to: 'fill' },
  { would: 'manage_losesAll', did: 'overview_losesAll', tone: 'danger', from: ['see', 'fill'], to: 'none' },
] as const;

const NAMES_SHOWN = 12;
const NAMES_UNFOLDED = 2000;

/** `past` is for what has happened, as against what would. */
export function shiftsOf(items: SightChange['items'], past = false) {
  return SHIFTS.flatMap(({ would, did, tone, from, to }) => {
    const names = items
      .filter(({ before, after }) => after === to && from.some((sight) => sight === before))
      .map(({ item }) => itemName(item));
    const text = t(past ? did : would, { count: names.length });
    return names.length > 0 ? { text, tone, names } : [];
  });
}

export function Shifts({ items, past }: Pick<SightChange, 'items'> & { past?: boolean }) {
  return shiftsOf(items, past).map(({ text, tone, names }) => (
    <div key={text} class="manage-shift">
      <span class={`badge tone-${tone}`}>{text}</span>{' '}
      <Names names={names.slice(0, NAMES_SHOWN)} limit={NAMES_SHOWN} />
      {names.length > NAMES_SHOWN && (
        <details>
          <summary>{t('manage_andMore', { count: names.length - NAMES_SHOWN })}</summary>
          <Names names={names.slice(NAMES_SHOWN)} limit={NAMES_UNFOLDED} />
        </details>
      )}
    </div>
  ));
}

/** Who gains or loses sight of which passwords, and which expectations that breaks. */
export function PreviewPane({ preview, expectations }: { preview: Preview; expectations: Expectation[] }) {
  const { changes, waiting, before } = preview;
  const { broken, unverified } = useMemo(
    () => brokenExpectationsOf(preview, expectations),
    [preview, JSON.stringify(expectations)],
  );
  const list = useShortList(changes, ({ member }) => memberText(member), t('manage_searchMembers'), 10);
  const heading = useRef<HTMLHeadingElement>(null);
  // The focus must not stay on the button that now saves.
  useLayoutEffect(() => heading.current?.focus(), []);

  return (
    <section class="stack manage-preview" aria-label={t('manage_previewTitle')}>
      <h3 ref={heading} tabIndex={-1}>
        {t('manage_previewTitle')}
      </h3>
      {broken.length > 0 && (
        <Notice tone="warning" title={t('manage_breaks', { count: broken.length })}>
          <ul class="plain-list stack tight">
            {broken.map(({ expectation, members }) => (
              <li key={expectationKey(expectation)}>
                <Sentence phrase={expectationPhrase(before.organization, expectation)} />
                <div class="small">
                  {t(members.length > 0 ? 'manage_brokenBy' : 'manage_orphans')}{' '}
                  <Names names={members.map(({ email }) => email)} limit={5} />
                </div>
              </li>
            ))}
          </ul>
        </Notice>
      )}
      {before.organization.gaps.length > 0 && <Notice>{t('manage_previewPartial')}</Notice>}
      {changes.length > 10 && list.search}
      {changes.length === 0 && <p>{t('manage_nobodyAffected')}</p>}
      <ul class="plain-list stack">
        {list.rows.map(({ member, items }) => (
          <li key={member.id} class="stack tight">
            <div class="row wrap">
              <MemberLabel member={member} />
              {waiting.has(member.id) && <span class="badge">{t('manage_onceConfirmed')}</span>}
            </div>
            <Shifts items={items} />
          </li>
        ))}
      </ul>
      {changes.length > 0 && list.rest}
      {unverified > 0 && <p class="muted">{t('manage_unverified', { count: unverified })}</p>}
      {expectations.length > 0 && broken.length + unverified === 0 && (
        <p class="muted">{t('manage_breaksNone')}</p>
      )}
    </section>
  );
}
