import { useRef, useState } from 'preact/hooks';
import { decide } from '../../core/access/decide.ts';
import { accessToCollection, accessToItem } from '../../core/access/effective-access.ts';
import { organizationFacts } from '../../core/access/facts.ts';
import { readExpectationFile, writeExpectationFile } from '../../core/audit/expectation-file.ts';
import { type Expectation, expectationKey } from '../../core/audit/expectation-schema.ts';
import { type Breach, isUnfillable, type Verdict } from '../../core/audit/expectations.ts';
import { say, t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Checkbox } from '../shared/Checkbox.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { Notice } from '../shared/Notice.tsx';
import { Spinner } from '../shared/Spinner.tsx';
import { denial } from '../shared/denial.ts';
import { send } from '../shared/send.ts';
import { toast } from '../shared/toast.ts';
import { useAction } from '../shared/use-action.ts';
import { ExpectationForm } from './ExpectationForm.tsx';
import { Reasons } from './Reasons.tsx';
import { OtherReaders, ShareDialog } from './ShareDialog.tsx';
import { download } from './download.ts';
import { expectationPhrase } from './expectation-words.ts';
import { Chips, MemberCell, Paged, Sentence, Table } from './parts.tsx';
import type { ViewProps } from './view.ts';
import { itemName } from './words.ts';

/** In the order they are listed. */
const TONES = {
  broken: 'danger',
  orphaned: 'warning',
  unverified: 'warning',
  idle: 'info',
  holds: 'success',
} as const;

function BreachRow({ organization, go, breach, fills }: ViewProps & { breach: Breach; fills: boolean }) {
  const { member, items, collectionId } = breach;
  const [first] = items;
  const effective = first
    ? accessToItem(organization, member, first)
    : accessToCollection(organization, member, collectionId ?? '');
  return (
    <tr>
      <MemberCell member={member} go={go} />
      <td>
        <Chips
          label={t('admin_items', { count: items.length })}
          entries={items}
          name={itemName}
          onOpen={({ id }) => go('items', id)}
        />
      </td>
      <td>
        {items.length > 1 && (
          <Sentence phrase={{ key: 'admin_reasonFor', params: { item: itemName(first) } }} />
        )}
        {fills && first && effective.grant && isUnfillable(first) ? (
          <p>{t('admin_noAddress')}</p>
        ) : (
          <Reasons organization={organization} member={member} effective={effective} withCollections />
        )}
      </td>
    </tr>
  );
}

function VerdictCard(props: ViewProps & { verdict: Verdict; isShared: boolean; onRemove: () => void }) {
  const { expectation, state, breaches } = props.verdict;
  const phrase = expectationPhrase(props.organization, expectation);
  return (
    <li class="card pad stack">
      <div class="row">
        <span class={`badge tone-${TONES[state]}`}>{t(`admin_verdict_${state}`)}</span>
        <h2 class="grow">
          <Sentence phrase={phrase} />
        </h2>
        {props.organization.shared && (
          <span class="badge">{t(props.isShared ? 'overview_shared' : 'overview_localOnly')}</span>
        )}
        <Button
          variant="quiet"
          icon="trash"
          label={t('admin_removeExpectation', { rule: say(phrase) })}
          onClick={props.onRemove}
        />
      </div>
      {state !== 'holds' && state !== 'broken' && <p class="muted">{t(`admin_verdictWhy_${state}`)}</p>}
      {breaches.length > 0 && (
        <Paged entries={breaches} size={5}>
          {(shown) => (
            <Table label={say(phrase)} columns={[t('admin_member'), t('admin_tabItems'), t('admin_why')]}>
              {shown.map((breach) => (
                <BreachRow
                  key={breach.member.id}
                  {...props}
                  breach={breach}
                  fills={expectation.rule === 'canFill'}
                />
              ))}
            </Table>
          )}
        </Paged>
      )}
    </li>
  );
}

export function ExpectationsView(props: ViewProps) {
  const { organization, engine, subject, local } = props;
  const organizationId = organization.id;
  const { run, busy, problem } = useAction();
  const [keepLocal, setKeepLocal] = useState(false);
  const [dialog, setDialog] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const order = Object.keys(TONES);
  const verdicts = props.verdicts.toSorted((a, b) => order.indexOf(a.state) - order.indexOf(b.state));
  const saved = props.verdicts.map(({ expectation }) => expectation);
  const sharedKeys = new Set(organization.shared?.expectations.map(expectationKey));
  const mayNotShare = denial(decide(subject, 'shareExpectations', organizationFacts(organizationId)));
  const sharing = organization.shared !== undefined && !mayNotShare && !keepLocal;

  // A change to the shared rules ends in a sync, after which the page reads them again.
  async function add(rules: Expectation[]) {
    await send(sharing ? 'admin.changeShared' : 'admin.changeExpectations', { organizationId, add: rules });
    local.reload();
  }

  async function remove(rule: Expectation) {
    if (sharedKeys.has(expectationKey(rule)))
      await send('admin.changeShared', { organizationId, remove: [rule] });
    if (local.value) await send('admin.changeExpectations', { organizationId, remove: [rule] });
    local.reload();
  }

  async function importFile(input: HTMLInputElement) {
    const file = input.files?.[0];
    // So that choosing the same file again, once mended, is a change.
    input.value = '';
    if (!file) return;
    const rules = await readExpectationFile(file, organization);
    await add(rules);
    toast(t('admin_imported', { count: rules.length }));
  }

  async function exportFile() {
    const text = writeExpectationFile(saved, organization);
    download(new Blob([text], { type: 'application/json' }), organization.name, 'expectations', 'json');
  }

  const failure = problem ?? local.problem;
  return (
    <div class="stack">
      <p class="muted">{t(organization.shared ? 'overview_sharedHint' : 'admin_expectationsHint')}</p>
      <div class="row wrap">
        <input
          ref={chooser}
          type="file"
          accept=".json,application/json"
          hidden
          onChange={({ currentTarget }) => run(() => importFile(currentTarget))}
        />
        <Button
          icon="users"
          denied={mayNotShare ?? (saved.length > 0 ? null : t('admin_noExpectations'))}
          onClick={() => setDialog(true)}
        >
          {t('overview_shareTitle')}
        </Button>
        <Button icon="upload" onClick={() => chooser.current?.click()}>
          {t('admin_importExpectations')}
        </Button>
        <Button
          icon="download"
          denied={saved.length > 0 ? null : t('admin_noExpectations')}
          onClick={() => run(exportFile)}
        >
          {t('admin_exportExpectations')}
        </Button>
      </div>
      {failure && (
        <Notice
          tone="danger"
          title={failure.key === 'admin_expectationsGone' ? undefined : t('admin_expectationsKept')}
        >
          <Sentence phrase={failure} />
        </Notice>
      )}
      {organization.shared?.fault && (
        <Notice tone="danger">{t(`admin_shared_${organization.shared.fault}`)}</Notice>
      )}
      {organization.shared && <OtherReaders engine={engine} />}
      <ExpectationForm organization={organization} onAdd={(rule) => run(() => add([rule]))} />
      {organization.shared && (
        <Checkbox
          label={t('overview_keepLocal')}
          checked={!sharing}
          denied={mayNotShare}
          onChange={setKeepLocal}
        />
      )}
      {busy && <Spinner />}
      {dialog && <ShareDialog view={props} onClose={() => setDialog(false)} />}
      {local.value && saved.length === 0 && (
        <EmptyState icon="list" title={t('admin_noExpectations')}>
          {t('admin_expectationsExample')}
        </EmptyState>
      )}
      <Paged entries={verdicts}>
        {(shown) => (
          <ul class="plain-list stack">
            {shown.map((verdict) => (
              <VerdictCard
                key={expectationKey(verdict.expectation)}
                {...props}
                verdict={verdict}
                isShared={sharedKeys.has(expectationKey(verdict.expectation))}
                onRemove={() => run(() => remove(verdict.expectation))}
              />
            ))}
          </ul>
        )}
      </Paged>
    </div>
  );
}
