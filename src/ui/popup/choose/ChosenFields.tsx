import { useState } from 'preact/hooks';
import type { Proposal } from '../../../background/choose/messages.ts';
import { t } from '../../../locales/t.ts';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { DetailRow } from '../../shared/DetailRow.tsx';
import { FormDialog } from '../../shared/FormDialog.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { fieldLabel } from '../../shared/item-labels.ts';
import { send } from '../../shared/send.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { withReprompt } from '../reprompt.tsx';
import { reportSaved } from '../saved.ts';

interface BoxProps {
  box: Proposal['boxes'][number];
  value: string;
  onValue: (value: string) => void;
}

function Box({ box: { role, kind, name, title, filledBy }, value, onValue }: BoxProps) {
  const label = title || name;
  if (role !== 'other')
    return (
      <DetailRow label={fieldLabel(`login.${role}`)}>
        <bdi>{label}</bdi> {name !== label && <bdi class="mono muted">{name}</bdi>}
      </DetailRow>
    );
  if (filledBy) return <DetailRow label={label}>{t('choose_filledBy', { name: filledBy })}</DetailRow>;
  if (kind === 'toggle')
    return <Checkbox label={label} checked={value === 'true'} onChange={(on) => onValue(String(on))} />;
  return (
    <TextField
      label={label}
      type={kind === 'masked' ? 'password' : 'text'}
      hint={t(kind === 'masked' ? 'choose_asHidden' : 'choose_asText')}
      required
      value={value}
      onInput={onValue}
    />
  );
}

function Review({ tabId, proposal }: { tabId: number; proposal: Proposal }) {
  const { itemId, itemName, host, boxes } = proposal;
  const [values, setValues] = useState(
    boxes.map(({ kind, option }) => (kind === 'toggle' ? 'true' : option)),
  );
  async function save() {
    const written = await withReprompt(itemId, () => send('choose.save', { tabId, values }));
    if (written) reportSaved(written, 'edit_saved');
  }
  return (
    <FormDialog
      title={t('choose_title')}
      submitLabel={t('edit_save')}
      onSubmit={save}
      onClose={() => void send('choose.discard', { tabId })}
    >
      <p>{t('choose_review', { name: itemName, host })}</p>
      {boxes.map((box, at) => (
        <Box
          key={at}
          box={box}
          value={values[at] ?? ''}
          onValue={(value) => setValues(values.with(at, value))}
        />
      ))}
    </FormDialog>
  );
}

/** Asks whether to save the boxes that the member has clicked in the tab's page, if there are any. */
export function ChosenFields({ tabId }: { tabId: number }) {
  const { value: proposal } = useAsk('choose.proposal', { tabId }, ['fill']);
  return proposal ? <Review tabId={tabId} proposal={proposal} /> : null;
}
