import { useMemo, useState } from 'preact/hooks';
import type { MigrationRules } from '../../../core/access/migration.ts';
import { refusalOf } from '../../../core/audit/plan/permit.ts';
import { stepsOf } from '../../../core/audit/plan/steps.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import type { ViewProps } from '../view.ts';
import { ChangeDialog } from './ChangeDialog.tsx';

export function ApplyMigration({ view, rules }: { view: ViewProps; rules: MigrationRules }) {
  const { organization, subject } = view;
  const [open, setOpen] = useState(false);
  const change = { kind: 'migrate', rules } as const;
  const { count, refusal } = useMemo(() => {
    const steps = stepsOf(organization, change);
    return { count: steps.length, refusal: refusalOf(subject, organization, steps) };
  }, [organization, subject, rules]);
  const denied = refusal && say(refusal);
  return (
    <>
      <Button variant="primary" denied={denied} onClick={() => setOpen(true)}>
        {t('manage_applyMigration')}
      </Button>
      {open && (
        <ChangeDialog
          view={view}
          onClose={() => setOpen(false)}
          title={t('manage_applyMigration')}
          verb={t('manage_apply')}
          change={change}
          lead={<p>{t('manage_migrationNote', { count })}</p>}
        />
      )}
    </>
  );
}
