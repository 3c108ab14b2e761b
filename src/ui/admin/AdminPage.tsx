import { useLayoutEffect, useState } from 'preact/hooks';
import { mayOpenAdmin } from '../../core/access/facts.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { Icon } from '../shared/Icon.tsx';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { Select } from '../shared/Select.tsx';
import { Spinner } from '../shared/Spinner.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { useAsk } from '../shared/use-ask.ts';
import { Workspace } from './Workspace.tsx';
import { usePlace } from './use-place.ts';
import './admin.css';

const FRESH_MS = 60_000;

/** Rights come from the member's own sync, so a lost right takes the organisation's data off the page with it. */
export function AdminPage() {
  const { value: overview, problem } = useAsk('vault.overview', {}, ['vault']);
  const status = useAsk('vault.syncStatus', {}, ['sync']).value;
  const [place, moveTo] = usePlace();
  const [firstId, setFirstId] = useState<string | null>(null);
  const action = useAction();
  const refresh = () => action.run(() => send('vault.sync', {}));
  // The reader's own role and the organisation's settings come from the last sync, which may be minutes old.
  useLayoutEffect(() => {
    if (status?.lastSync && Date.now() - status.lastSync > FRESH_MS) void refresh();
  }, [status === undefined]);

  const rights = (overview?.organizations ?? []).map((organization) => ({
    ...organization,
    decision: overview && mayOpenAdmin(overview.subject, organization.id, overview.collections),
  }));
  const open = rights.filter(({ decision }) => decision?.allow);
  const size = (id: string) => overview?.collections.filter((own) => own.organizationId === id).length ?? 0;
  const current =
    open.find(({ id }) => id === (place.organizationId ?? firstId)) ??
    open.toSorted((a, b) => size(b.id) - size(a.id))[0];
  // The page opens on the largest, and stays there when a sync makes another larger.
  useLayoutEffect(() => {
    if (current && !place.organizationId) setFirstId(current.id);
  }, [current?.id]);
  const failure = problem ?? status?.problem ?? action.problem;

  return (
    <div class="admin">
      <header class="admin-bar row wrap">
        <span class="admin-brand row">
          <Icon name="shieldCheck" size={20} />
          {t('admin_title')}
        </span>
        <span class="grow" />
        {open.length > 1 && current && (
          <Select
            label={t('admin_organization')}
            hideLabel
            value={current.id}
            options={open.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={(organizationId) => moveTo({ tab: place.tab, selectedId: null, organizationId })}
          />
        )}
        <Button icon="sync" busy={action.busy} onClick={refresh}>
          {t('admin_refresh')}
        </Button>
        <Button icon="lock" onClick={() => action.run(() => send('account.lock', {}))}>
          {t('admin_lock')}
        </Button>
      </header>
      <main class="admin-main stack">
        {overview && current && status ? (
          <Workspace
            key={current.id}
            id={current.id}
            name={current.name}
            subject={overview.subject}
            syncedAt={status.lastSync}
            syncProblem={failure}
            place={place}
            moveTo={moveTo}
          />
        ) : (
          <>
            <h1 class="visually-hidden">{t('admin_title')}</h1>
            <ProblemNotice problem={failure} />
            {overview && !current ? (
              <EmptyState icon="lock" title={t('admin_closed')}>
                <p>{t(rights[0]?.decision?.rule ?? 'admin_noOrganization')}</p>
                <a href="selfcheck.html">{t('admin_selfCheck')}</a>
              </EmptyState>
            ) : (
              !failure && <Spinner />
            )}
          </>
        )}
      </main>
    </div>
  );
}
