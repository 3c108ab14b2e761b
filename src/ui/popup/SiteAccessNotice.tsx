import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';

const ALL_SITES = { origins: ['http://*/*', 'https://*/*'] };

/** Also above the sign-in screen, where a server that Keyveil may not reach would look like one that is down. */
export function SiteAccessNotice() {
  const [allowed, setAllowed] = useState(true);
  useEffect(() => void browser.permissions.contains(ALL_SITES).then(setAllowed), []);
  if (allowed) return null;
  const allow = (
    <Button compact onClick={() => browser.permissions.request(ALL_SITES).then(setAllowed)}>
      {t('fill_allowSiteAccess')}
    </Button>
  );
  return (
    <aside class="site-access">
      <Notice tone="warning" actions={allow}>
        {t('fill_siteAccessLimited')}
      </Notice>
    </aside>
  );
}
