import { useState } from 'preact/hooks';
import type { Item, ItemBinding } from '../../../core/access/organization.ts';
import { isBindable, type Protection, protectionOf } from '../../../core/audit/binding.ts';
import type { SavedUri } from '../../../core/address/saved.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { send } from '../../shared/send.ts';
import type { DialogProps } from '../manage/ChangeDialog.tsx';
import type { ViewProps } from '../view.ts';
import { itemName, matchName } from '../words.ts';
import { BindDialog, UnbindDialog } from './BindDialog.tsx';
import { type AsRemedy, JobDialog } from './JobDialog.tsx';
import { whyNotUseKey } from './rights.ts';

const TONES = { notBound: 'danger', exposed: 'warning', protected: 'success', unopened: 'info' } as const;

export function ProtectionBadge({ protection }: { protection: Protection }) {
  return <span class={`badge tone-${TONES[protection]}`}>{t(`binding_state_${protection}`)}</span>;
}

/** Whether another client can read the login, in a sentence. */
export function protectionText(item: Item): string {
  const { fault, othersExposed, addedSecret } = item.binding ?? {};
  if (fault) return t(fault === 'notApproved' ? 'binding_stateWhy_unopened' : `rule_bound_${fault}`);
  if (addedSecret) return t('binding_stateWhy_addedSecret');
  const protection = protectionOf(item);
  return t(
    protection === 'protected' && othersExposed ? 'binding_othersExposed' : `binding_stateWhy_${protection}`,
  );
}

function Addresses({ title, uris }: { title: string; uris: SavedUri[] }) {
  if (uris.length === 0) return null;
  return (
    <div>
      {title}
      {uris.map(({ uri, match }, at) => (
        <span key={at} class="manage-line">
          <bdi class="mono">{uri}</bdi> {match !== null && <span class="small">({matchName(match)})</span>}
        </span>
      ))}
    </div>
  );
}

export type Resolution = { part: 'secrets' | 'addresses'; accept: boolean };

function OutsideChange({ binding, part }: { binding: ItemBinding; part: Resolution['part'] }) {
  if (part === 'secrets') return <p>{t('binding_addedSecret')}</p>;
  return (
    <div class="stack tight">
      <Addresses title={t('binding_addedAddresses')} uris={binding.addedAddresses} />
      <Addresses title={t('binding_removedAddresses')} uris={binding.removedAddresses} />
    </div>
  );
}

export function ResolveDialog({
  view,
  item,
  onClose,
  part,
  accept,
  ...asRemedy
}: DialogProps & Resolution & AsRemedy & { item: Item }) {
  const { organization } = view;
  // A refresh must not swap what the admin is agreeing to.
  const [binding] = useState(item.binding);
  const choice = accept ? 'accept' : 'reject';
  if (!binding) return null;
  const input = { organizationId: organization.id, id: item.id, revision: binding.revision, part, accept };
  return (
    <JobDialog
      organization={organization}
      title={t(`binding_${choice}_${part}`)}
      verb={t('manage_save')}
      {...asRemedy}
      start={() => send('binding.resolve', input)}
      success={t('manage_saved')}
      onClose={onClose}
    >
      <bdi class="manage-subject">{itemName(item)}</bdi>
      <OutsideChange binding={binding} part={part} />
      <p>{t(`binding_${choice}Note_${part}`)}</p>
    </JobDialog>
  );
}

/** In the details of an item: whether another client can read it, and what an admin can do about that. */
export function LoginBinding({ view, item }: { view: ViewProps; item: Item }) {
  const [open, setOpen] = useState<'bind' | 'unbind' | Resolution | null>(null);
  if (!isBindable(item)) return null;
  const { binding } = item;
  const protection = protectionOf(item);
  const denied = whyNotUseKey(view);
  const dialog = { view, onClose: () => setOpen(null) };

  const outside = (part: Resolution['part']) =>
    binding && (
      <Notice
        tone="warning"
        title={t(part === 'secrets' ? 'admin_finding_addedSecret' : 'admin_finding_addedAddress')}
        actions={[false, true].map((accept) => (
          <Button key={accept} compact denied={denied} onClick={() => setOpen({ part, accept })}>
            {t(`binding_${accept ? 'accept' : 'reject'}_${part}`)}
          </Button>
        ))}
      >
        <OutsideChange binding={binding} part={part} />
      </Notice>
    );

  return (
    <>
      <div class="card pad row wrap">
        <ProtectionBadge protection={protection} />
        <span class="admin-heading">{protectionText(item)}</span>
        <Button
          icon="shieldCheck"
          denied={denied}
          onClick={() => setOpen(protection === 'notBound' ? 'bind' : 'unbind')}
        >
          {t(protection === 'notBound' ? 'binding_bindLogin' : 'binding_unbindLogin')}
        </Button>
      </div>
      {binding?.addedSecret && outside('secrets')}
      {binding && binding.addedAddresses.length + binding.removedAddresses.length > 0 && outside('addresses')}
      {open === 'bind' && <BindDialog {...dialog} items={[item]} />}
      {open === 'unbind' && <UnbindDialog {...dialog} items={[item]} />}
      {open && typeof open === 'object' && <ResolveDialog {...dialog} item={item} {...open} />}
    </>
  );
}
