import type { Capability } from '../../../core/access/capabilities.ts';
import { decide } from '../../../core/access/decide.ts';
import { organizationFacts } from '../../../core/access/facts.ts';
import { t } from '../../../locales/t.ts';
import { Icon } from '../../shared/Icon.tsx';
import { useAsk } from '../../shared/use-ask.ts';
import type { ViewProps } from '../view.ts';

/** The web vault's page for each capability that Keyveil leaves to it. */
const PAGES: [Capability, string][] = [
  ['managePolicies', 'settings/policies'],
  ['readReports', 'reporting/reports'],
  ['exportVault', 'settings/tools/export'],
  ['recoverAccounts', 'members'],
  ['approveDevices', 'settings/device-approvals'],
  ['manageSso', 'settings/sso'],
  ['verifyDomains', 'settings/domain-verification'],
  ['manageScim', 'settings/scim'],
  ['twoStepLogin', 'settings/two-factor'],
  ['collectionSettings', 'settings/account'],
  ['editDetails', 'settings/account'],
  ['apiKey', 'settings/account'],
  ['billing', 'billing/subscription'],
];

export function WebVaultLinks({ organization: { id }, subject }: ViewProps) {
  const account = useAsk('account.state', {}).value;
  const vault = account?.status === 'unlocked' ? account.server : null;
  const held = PAGES.filter(([capability]) => decide(subject, capability, organizationFacts(id)).allow);
  if (!vault || held.length === 0) return null;
  return (
    <nav class="stack tight" aria-label={t('manage_webVault')}>
      <strong>{t('manage_webVault')}</strong>
      <ul class="plain-list manage-columns">
        {held.map(([capability, page]) => (
          <li key={capability}>
            <a
              class="manage-link"
              href={`${vault}/#/organizations/${encodeURIComponent(id)}/${page}`}
              target="_blank"
              rel="noreferrer"
            >
              {t(`capability_${capability}`)}
              <Icon name="external" size={12} />
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}
