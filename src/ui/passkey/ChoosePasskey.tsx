import type { SignInChoices } from '../../background/passkeys/choices.ts';
import { t } from '../../locales/t.ts';
import { Step } from '../account/Step.tsx';
import { withReprompt } from '../popup/reprompt.tsx';
import { Button } from '../shared/Button.tsx';
import { Icon } from '../shared/Icon.tsx';
import { itemName } from '../shared/item-labels.ts';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import '../shared/items.css';

type Choice = SignInChoices['passkeys'][number];

function PasskeyRow({ choice, busy, onClick }: { choice: Choice; busy: boolean; onClick: () => void }) {
  const { item, userName } = choice;
  const name = itemName(item);
  return (
    <li class="passkey-choice">
      <span class="item-icon">
        <Icon name="key" />
      </span>
      <div class="grow">
        <bdi class="item-name truncate">{name}</bdi>
        <div class="item-about">
          <bdi class="truncate">{userName || item.subtitle}</bdi>
        </div>
      </div>
      <Button variant="primary" label={t('passkey_signInWith', { name })} busy={busy} onClick={onClick}>
        {t('account_signIn')}
      </Button>
    </li>
  );
}

/** Nothing has the focus at first: the page chose the moment, and a key that the member was pressing must not consent. */
export function ChoosePasskey({ requestId, choices }: { requestId: string; choices: SignInChoices }) {
  const { run, busy, problem } = useAction();
  const signIn = ({ item: { id }, credentialId }: Choice) =>
    run(() => withReprompt(id, () => send('passkey.signIn', { requestId, id, credentialId })));
  return (
    <Step
      title={t('passkey_signInTitle')}
      lead={t(choices.passkeys.length > 0 ? 'passkey_chooseLead' : 'passkey_noneLead')}
      problem={problem}
    >
      <ul class="plain-list stack tight">
        {choices.passkeys.map((choice) => (
          <PasskeyRow
            key={choice.item.id + choice.credentialId}
            choice={choice}
            busy={busy}
            onClick={() => signIn(choice)}
          />
        ))}
      </ul>
    </Step>
  );
}
