import type { Grant } from '../../../core/access/model.ts';
import type { Collection, Group, Member } from '../../../core/access/organization.ts';
import { t } from '../../../locales/t.ts';

export const collectionName = ({ name }: Collection): string => name ?? t('admin_unreadable');
export const groupName = ({ name }: Group): string => name || t('admin_unseen');
export const memberText = ({ name, email }: Member): string => `${name} ${email}`;

/** The first few names, each isolated from the direction of its neighbours. */
export function Names({ names, limit = 3 }: { names: string[]; limit?: number }) {
  return (
    <>
      {names.slice(0, limit).map((name, at) => (
        <span key={at}>
          {at > 0 && ', '}
          <bdi>{name}</bdi>
        </span>
      ))}
      {names.length > limit && ` ${t('manage_andMore', { count: names.length - limit })}`}
    </>
  );
}

/** A member's or group's own grant on a collection. */
export function grantOn(holder: Member | Group | null, collectionId: string | undefined): Grant | null {
  return holder?.grants.find((held) => held.collectionId === collectionId)?.grant ?? null;
}
