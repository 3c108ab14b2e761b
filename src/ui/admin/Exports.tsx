import { useState } from 'preact/hooks';
import type { Engine } from '../../core/access/engine.ts';
import type { Organization } from '../../core/access/organization.ts';
import { type FileFormat, tableFile } from '../../core/audit/table-file.ts';
import { itemAccessTable, matrixTable, type Table } from '../../core/audit/tables.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Dialog } from '../shared/Dialog.tsx';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { useAction } from '../shared/use-action.ts';
import { download } from './download.ts';

interface Export {
  organization: Organization;
  name: 'item-access' | 'matrix' | 'findings' | 'passwords-to-change';
  table: () => Table;
}

const LABELS = {
  'item-access': 'ItemAccess',
  matrix: 'Matrix',
  findings: 'Findings',
  'passwords-to-change': 'List',
} as const;

async function save({ organization, name, table }: Export, format: FileFormat): Promise<void> {
  const file = await tableFile(table(), format, navigator.language);
  const partial = organization.gaps.some((gap) => gap !== 'storedGrants');
  const what = format === 'excel' ? `${name}-excel` : name;
  download(file, organization.name, partial ? `${what}-partial` : what, format === 'json' ? 'json' : 'csv');
}

export function ExportButtons(props: Export) {
  const { run, busy, problem } = useAction();
  return (
    <div class="row wrap">
      {(['excel', 'csv', 'json'] as const).map((format) => (
        <Button key={format} icon="download" busy={busy} onClick={() => run(() => save(props, format))}>
          {format === 'excel'
            ? t(`admin_export${LABELS[props.name]}Excel`)
            : t(`admin_export${LABELS[props.name]}As`, { format: format.toUpperCase() })}
        </Button>
      ))}
      <ProblemNotice problem={problem} />
    </div>
  );
}

export function Exports({ engine }: { engine: Engine }) {
  const { organization } = engine;
  const { run, busy, problem } = useAction();
  const [open, setOpen] = useState(false);
  const itemAccess: Export = { organization, name: 'item-access', table: () => itemAccessTable(engine) };
  const close = () => setOpen(false);
  return (
    <div class="row wrap">
      <ProblemNotice problem={problem} />
      <Button icon="download" busy={busy} onClick={() => run(() => save(itemAccess, 'csv'))}>
        {t('admin_exportItemAccess')}
      </Button>
      <Button onClick={() => setOpen(true)}>{t('admin_moreExports')}</Button>
      <a class="button" href="selfcheck.html" target="_blank">
        {t('admin_selfCheck')}
      </a>
      {open && (
        <Dialog
          wide
          title={t('admin_moreExports')}
          onClose={close}
          actions={<Button onClick={close}>{t('admin_close')}</Button>}
        >
          <p class="muted">{t('admin_exportsHint')}</p>
          <ExportButtons {...itemAccess} />
          <ExportButtons organization={organization} name="matrix" table={() => matrixTable(engine)} />
        </Dialog>
      )}
    </div>
  );
}
