import type { ItemView } from '../../../background/gate/item-view.ts';
import { t } from '../../../locales/t.ts';
import { CopyField } from '../../shared/CopyField.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { useAsk } from '../../shared/use-ask.ts';

/** That a login is bound, and what to do when it does not open here. */
export function BindingNotice({ binding: { fault, differsOutside } }: Required<Pick<ItemView, 'binding'>>) {
  const needsApproval = fault === 'notApproved' || fault === 'withdrawn';
  const device = useAsk('binding.device', needsApproval ? {} : null).value;
  if (!fault) {
    return (
      <Notice tone={differsOutside ? 'warning' : 'success'} icon="shieldCheck">
        {t(differsOutside ? 'binding_differsOutside' : 'binding_boundHere')}
      </Notice>
    );
  }
  return (
    <>
      <Notice tone="warning" icon="lock">
        {t(`rule_bound_${fault}`)}
      </Notice>
      {device && <CopyField label={t('binding_code')} value={device.code} rows={3} />}
    </>
  );
}
