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
  'item-access': 'admin_exportItemAccessAs',
  matrix: 'admin_exportMatrixAs',
  findings: 'admin_exportFindingsAs',
  'passwords-to-change': 'admin_exportListAs',
} as const;

async function save({ organization, name, table }: Export, format: FileFormat): Promise<void> {
  const file = await tableFile(table(), format);
  const partial = organization.gaps.some((gap) => gap !== 'storedGrants');
  download(file, organization.name, partial ? `${name}-partial` : name, format);
}

export function ExportButtons(props: Export) {
  const { run, busy, problem } = useAction();
  return (
    <div class="row wrap">
      {(['csv', 'json'] as const).map((format) => (
        <Button key={format} icon="download" busy={busy} onClick={() => run(() => save(props, format))}>
          {t(LABELS[props.name], { format: format.toUpperCase() })}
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
      <Button
        variant="primary"
        icon="download"
        busy={busy}
        onClick={() => run(() => save(itemAccess, 'csv'))}
      >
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
