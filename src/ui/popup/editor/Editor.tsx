import { useLayoutEffect } from 'preact/hooks';
import type { Written } from '../../../background/edit/messages.ts';
import type { Draft, EditTarget, ItemForm } from '../../../core/item/form.ts';
import { ItemType } from '../../../core/item/types.ts';
import type { Phrase } from '../../../core/problem.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { denial } from '../../shared/denial.ts';
import { fieldNoun } from '../../shared/item-labels.ts';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { Screen } from '../Screen.tsx';
import { withReprompt } from '../reprompt.tsx';
import { reportSaved } from '../saved.ts';
import { Addresses } from './Addresses.tsx';
import { Conflict } from './Conflict.tsx';
import { CustomFields } from './CustomFields.tsx';
import { Placement } from './Placement.tsx';
import type { Secrets } from './SecretInput.tsx';
import { Values } from './Values.tsx';
import { changesOf, rebase } from './changes.ts';
import { withValues } from './first-draft.ts';
import { mayAdd } from './placing.ts';
import { type Opened, useDraft } from './use-draft.ts';

interface Props extends Opened {
  title: string;
  /** Why the item can no longer be edited. */
  problem: Phrase | null;
  back: () => void;
}

const FORM_ID = 'editor';

function submit({ kind, id }: EditTarget, { base, form, revision, placing }: Draft): Promise<Written> {
  const changes = changesOf(base, form);
  if (kind === 'new') return send('edit.create', { id, type: form.type, changes, placing });
  return kind === 'clone'
    ? send('edit.clone', { id, revision, changes, placing })
    : send('edit.save', { id, revision, changes });
}

function damagedNoun(path: string): string {
  if (path === 'login.uris') return t('edit_damagedAddress');
  const [head, at] = path.split('.');
  return head === 'fields' ? t('popup_customField', { name: Number(at) + 1 }) : fieldNoun(path);
}

export function Editor({ title, problem, back, ...opened }: Props) {
  const { route, overview, item, unreadable } = opened;
  const { target } = route;
  const { draft, update, reset, touched, changed, conflict } = useDraft(opened);
  const { form } = draft;
  const saving = useAction();
  const revealing = useAction();
  const edit = (change: Partial<ItemForm>) => update({ ...draft, form: { ...form, ...change } });
  const isEdit = target.kind === 'edit';
  // The member's own save is also a newer revision.
  const showConflict = conflict && !saving.busy;
  useLayoutEffect(() => {
    if (showConflict) document.querySelector('main')?.scrollTo(0, 0);
  }, [showConflict]);

  async function leave() {
    await send('edit.keepDraft', { target, draft: null });
    back();
  }

  async function save() {
    if (changed || !isEdit) {
      const written = await withReprompt(target.id, () => submit(target, draft));
      if (!written) return;
      reportSaved(written, 'edit_saved');
    }
    await leave();
  }

  const secrets: Secrets = {
    denied: item?.restricted ? denial(item.decisions.editSecret) : null,
    reading: unreadable ? opened : (item ?? route),
    reveal: (path) =>
      revealing.run(() => withReprompt(target.id, () => send('item.reveal', { id: target.id, path }))),
  };

  const misplaced = isEdit ? null : denial(mayAdd(overview, form.type, draft.placing));
  const saveButton = (
    <Button
      variant="primary"
      type="submit"
      form={FORM_ID}
      busy={saving.busy}
      denied={problem ? say(problem) : misplaced}
    >
      {t('edit_save')}
    </Button>
  );
  const failure = saving.problem?.key === 'edit_conflict' && conflict ? null : saving.problem;

  return (
    <Screen title={title} back={back} actions={saveButton}>
      {showConflict && item && (
        <Conflict
          base={draft.base}
          theirs={item.form}
          onKeepMine={() => {
            saving.clear();
            update({
              ...draft,
              base: item.form,
              revision: item.revision,
              form: rebase(draft.base, form, item.form),
            });
          }}
          onTakeTheirs={() => {
            saving.clear();
            reset();
          }}
        />
      )}
      <ProblemNotice problem={failure ?? problem ?? revealing.problem} />
      {item?.restricted && <Notice icon="eyeOff">{t('edit_restricted')}</Notice>}
      {item && item.damaged.length > 0 && (
        <Notice tone="warning">
          {t('edit_damaged', { fields: item.damaged.map(damagedNoun).join(', ') })}
        </Notice>
      )}
      <form
        id={FORM_ID}
        class="editor stack"
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          void saving.run(save);
        }}
      >
        {!isEdit && (
          <Placement overview={overview} draft={draft} canRetype={target.kind === 'new'} onChange={update} />
        )}
        <div class="card pad stack">
          <Values
            form={form}
            storedSecrets={item?.storedSecrets ?? []}
            secrets={secrets}
            overview={overview}
            onValue={(path, value) => update(withValues(draft, { [path]: value }))}
          />
          <Checkbox
            label={t('edit_reprompt')}
            checked={form.reprompt}
            onChange={(reprompt) => edit({ reprompt })}
          />
        </div>
        {form.type === ItemType.login && (
          <Addresses
            rows={form.uris}
            denied={item?.restricted ? denial(item.decisions.editAddresses) : null}
            onChange={(uris) => edit({ uris })}
          />
        )}
        <CustomFields
          itemType={form.type}
          rows={form.fields}
          secrets={secrets}
          onChange={(fields) => edit({ fields })}
        />
        {touched && (
          <Button variant="danger" onClick={() => saving.run(leave)}>
            {t('edit_discardChanges')}
          </Button>
        )}
      </form>
    </Screen>
  );
}
