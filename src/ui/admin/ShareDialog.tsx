import type { Engine } from '../../core/access/engine.ts';
import type { Member } from '../../core/access/organization.ts';
import { reservedFor } from '../../core/access/reserved.ts';
import { isAdmin } from '../../core/access/roles.ts';
import { t } from '../../locales/t.ts';
import { FormDialog } from '../shared/FormDialog.tsx';
import { Notice } from '../shared/Notice.tsx';
import { send } from '../shared/send.ts';
import { toast } from '../shared/toast.ts';
import type { DialogProps } from './manage/ChangeDialog.tsx';
import { Names } from './manage/names.tsx';
import { memberName } from './words.ts';

/** Those who are no Owner or Admin, and get the shared rules all the same: some rights reach every collection. */
function otherReaders(engine: Engine): Member[] {
  const { members, collections } = engine.organization;
  const [id] = reservedFor('sharedExpectations', collections);
  const collection = collections.findIndex((each) => each.id === id);
  return members.filter((member, at) => {
    const { blanket, adminRoute } = engine.footings[at] ?? {};
    const reaches =
      blanket || adminRoute !== 'none' || (collection >= 0 && engine.onCollection(at, collection));
    return reaches && !isAdmin(member);
  });
}

export function OtherReaders({ engine }: { engine: Engine }) {
  const others = otherReaders(engine);
  if (others.length === 0) return null;
  return (
    <Notice tone="warning" title={t('overview_otherReaders', { count: others.length })}>
      <Names names={others.map(memberName)} limit={12} />
    </Notice>
  );
}

export function ShareDialog({ view: { organization, engine, local }, onClose }: DialogProps) {
  async function share() {
    await send('admin.shareExpectations', { organizationId: organization.id });
    local.reload();
    toast(t('overview_shareDone'));
    onClose();
  }
  return (
    <FormDialog
      title={t('overview_shareTitle')}
      submitLabel={t('overview_share')}
      onSubmit={share}
      onClose={onClose}
    >
      <p>{t('overview_shareNote', { count: local.value?.length ?? 0 })}</p>
      <p class="muted">{t('overview_shareWhere')}</p>
      <OtherReaders engine={engine} />
    </FormDialog>
  );
}
