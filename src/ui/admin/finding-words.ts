import type { Organization } from '../../core/access/organization.ts';
import { type Finding, SEVERITY } from '../../core/audit/findings.ts';
import type { Table } from '../../core/audit/tables.ts';
import type { Phrase, TextParams } from '../../core/problem.ts';
import { say, t } from '../../locales/t.ts';
import { formatDate } from '../shared/dates.ts';
import { collectionName, groupName, itemName, memberName } from './words.ts';

function detailsOf(organization: Organization, finding: Finding) {
  const said = <Name extends string>(name: Name, params: TextParams = {}) => ({ name, params });
  switch (finding.kind) {
    case 'defeated': {
      const by = (finding.cause === 'collection' ? collectionName : groupName)(organization, finding.byId);
      return said(`defeated_${finding.cause}`, {
        collection: collectionName(organization, finding.collectionId),
        by,
      });
    }
    case 'otherClient':
      return said(finding.accessChanged ? 'otherClientUnsure' : 'otherClient', {
        times: finding.count,
        latest: formatDate(finding.latest),
      });
    case 'looseAddress':
      return said(`loose_${finding.flaw}`, { address: finding.uri });
    case 'unmanaged':
      return said(`unmanaged_${organization.server}`, {
        collection: collectionName(organization, finding.collectionId),
      });
    case 'legacy':
      return finding.groupId
        ? said('legacyGroup', { group: groupName(organization, finding.groupId) })
        : said('legacy', { what: t(`admin_legacy_${finding.legacy}`) });
    case 'boundUnreadable':
      return said(`bound_${finding.fault}`);
    case 'leftDevice':
      return said(finding.kind, { members: finding.emails.join(', ') });
    default:
      return said(finding.kind);
  }
}

export function describeFinding(
  organization: Organization,
  finding: Finding,
): { cause: Phrase; remedy: Phrase } {
  const details = detailsOf(organization, finding);
  const params = {
    item: itemName(organization.items[finding.items[0] ?? -1]),
    member: memberName(organization.members[finding.members[0] ?? -1]),
    ...details.params,
  };
  return {
    cause: { key: `admin_cause_${details.name}`, params },
    remedy: { key: `admin_remedy_${details.name}`, params },
  };
}

export function findingsTable(organization: Organization, findings: Finding[]): Table {
  function* rows() {
    for (const finding of findings) {
      const { cause, remedy } = describeFinding(organization, finding);
      const members = finding.members.map((at) => organization.members[at]?.email).join(' ');
      const items = finding.items.map((at) => organization.items[at]?.id).join(' ');
      yield [finding.kind, SEVERITY[finding.kind], say(cause), say(remedy), members, items];
    }
  }
  return { columns: ['finding', 'severity', 'cause', 'remedy', 'members', 'item_ids'], rows: rows() };
}
