import { useState } from 'preact/hooks';
import type { CreateChoices } from '../../background/passkeys/choices.ts';
import { ItemType } from '../../core/item/types.ts';
import { t } from '../../locales/t.ts';
import { Step } from '../account/Step.tsx';
import { OwnerPicker } from '../popup/editor/OwnerPicker.tsx';
import { firstOwner } from '../popup/editor/placing.ts';
import { withReprompt } from '../popup/reprompt.tsx';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { Select } from '../shared/Select.tsx';
import { TextField } from '../shared/TextField.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import '../popup/editor/editor.css';

/** The login of the same account, if there is one. */
function likeliest({ logins, userName }: CreateChoices): string | null {
  const isSameName = (name: string) => name !== '' && name.toLowerCase() === userName.toLowerCase();
  return (
    (logins.find(({ replaces }) => replaces) ?? logins.find(({ item }) => isSameName(item.subtitle)))?.item
      .id ?? null
  );
}

export function CreatePasskey({ requestId, choices }: { requestId: string; choices: CreateChoices }) {
  const { rpId, userName, excludedBy, logins, overview } = choices;
  const [picked, setPicked] = useState<string | null>();
  const [name, setName] = useState(rpId);
  const [owner, setOwner] = useState(() => firstOwner(overview, ItemType.login, []));
  const { run, busy, problem } = useAction();
  const wanted = picked === undefined ? likeliest(choices) : picked;
  const login = logins.find(({ item }) => item.id === wanted);

  function save() {
    if (!login) return send('passkey.create', { requestId, destination: { kind: 'new', name, ...owner } });
    const { id } = login.item;
    return withReprompt(id, () =>
      send('passkey.create', { requestId, destination: { kind: 'existing', id } }),
    );
  }

  if (excludedBy)
    return <Step title={t('passkey_createTitle')} lead={t('passkey_excluded', { name: excludedBy.name })} />;
  return (
    <Step
      title={t('passkey_createTitle')}
      lead={userName && <bdi>{userName}</bdi>}
      problem={problem}
      onSubmit={() => run(save)}
    >
      {logins.length > 0 && (
        <Select<string | null>
          label={t('passkey_saveIn')}
          value={login?.item.id ?? null}
          options={[
            ...logins.map(({ item }) => ({
              value: item.id,
              label: item.subtitle ? `${item.name} (${item.subtitle})` : item.name,
            })),
            { value: null, label: t('passkey_newLogin') },
          ]}
          onChange={setPicked}
        />
      )}
      {!login && (
        <>
          <TextField label={t('passkey_name')} value={name} onInput={setName} />
          <OwnerPicker
            overview={overview}
            type={ItemType.login}
            owners={[null, ...overview.organizations.map(({ id }) => id)]}
            value={owner}
            onChange={setOwner}
          />
        </>
      )}
      {login?.replaces && <Notice tone="warning">{t('passkey_replaces')}</Notice>}
      {(login?.item ?? owner).organizationId !== null && <Notice>{t('passkey_shared')}</Notice>}
      <Button type="submit" variant="primary" busy={busy}>
        {t(login?.replaces ? 'passkey_replace' : 'passkey_save')}
      </Button>
    </Step>
  );
}
