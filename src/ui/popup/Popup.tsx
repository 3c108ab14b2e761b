import { AccountGate } from '../account/AccountGate.tsx';
import { SiteAccessNotice } from './SiteAccessNotice.tsx';
import { Unlocked } from './Unlocked.tsx';
import { isToolbarPopup } from './target-tab.ts';
import { useVault } from './use-vault.ts';
import './popup.css';

export function Popup() {
  const vault = useVault();
  return (
    <div class={isToolbarPopup() ? 'popup in-toolbar' : 'popup'}>
      <SiteAccessNotice />
      <AccountGate>
        <Unlocked vault={vault} />
      </AccountGate>
    </div>
  );
}
