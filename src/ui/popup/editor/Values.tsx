import { type ItemForm, pathsOf } from '../../../core/item/form.ts';
import { isMaskedPath, isSecretPath } from '../../../core/item/secret-fields.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { fieldLabel, fieldNoun } from '../../shared/item-labels.ts';
import { askGenerator } from './Generator.tsx';
import { SecretInput, type Secrets } from './SecretInput.tsx';

interface Props {
  form: ItemForm;
  storedSecrets: string[];
  secrets: Secrets;
  overview: VaultOverview;
  /** Null takes back what was typed over a secret. */
  onValue: (path: string, value: string | null) => void;
}

/** The name, the type's own fields and the notes. */
export function Values({ form, storedSecrets, secrets, overview, onValue }: Props) {
  async function generate() {
    const password = await askGenerator(overview.subject);
    if (password) onValue('login.password', password);
  }

  return pathsOf(form.type).map((path) =>
    isMaskedPath(path) ? (
      <SecretInput
        key={path}
        label={fieldLabel(path)}
        noun={fieldNoun(path)}
        path={storedSecrets.includes(path) ? path : null}
        typed={form.values[path] ?? null}
        secrets={isSecretPath(path) ? secrets : { ...secrets, denied: null }}
        multiline={path === 'sshKey.privateKey'}
        actions={
          path === 'login.password' && (
            <Button
              variant="quiet"
              icon="generate"
              label={t('edit_generate')}
              denied={secrets.denied}
              onClick={generate}
            />
          )
        }
        onInput={(typed) => onValue(path, typed)}
      />
    ) : (
      <TextField
        key={path}
        label={fieldLabel(path)}
        value={form.values[path] ?? ''}
        rows={path === 'notes' ? 3 : 1}
        required={path === 'name'}
        autofocus={path === 'name'}
        onInput={(value) => onValue(path, value)}
      />
    ),
  );
}
