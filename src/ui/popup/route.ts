import type { EditTarget } from '../../core/item/form.ts';
import type { VaultOverview } from '../../core/vault/views.ts';
import type { CurrentPage } from './use-vault.ts';

export interface EditRoute {
  screen: 'edit';
  target: EditTarget;
  /** Values by path, as if they had been typed. */
  typed?: Record<string, string>;
  /** A new login's address. */
  url?: string;
  /** Where a new item goes at first. */
  collectionId?: string;
}

export type Route =
  | { screen: 'menu' | 'settings' | 'activity' | 'generator' | 'folders' | 'device' }
  | { screen: 'item'; id: string; name: string }
  | EditRoute;

/** What every screen is given. */
export interface ScreenProps {
  overview: VaultOverview | null | undefined;
  page: CurrentPage | null | undefined;
  go: (route: Route) => void;
  back: () => void;
}
