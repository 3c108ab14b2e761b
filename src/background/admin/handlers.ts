import { serve } from '../broker/broker.ts';
import { changeExpectations, loadExpectations } from './expectation-store.ts';
import { readEvents, readFingerprint, saveChange } from './manage.ts';
import { adminMessages } from './messages.ts';
import { readOrganization, readOrganizationHistory } from './read.ts';

export function startAdmin(): void {
  serve(adminMessages, {
    'admin.organization': ({ organizationId }) => readOrganization(organizationId),
    'admin.history': ({ organizationId }) => readOrganizationHistory(organizationId),
    'admin.expectations': ({ organizationId }) => loadExpectations(organizationId),
    'admin.changeExpectations': ({ organizationId, add, remove }) =>
      changeExpectations(organizationId, add, remove),
    'manage.save': ({ organizationId, change, previewed }) => saveChange(organizationId, change, previewed),
    'manage.fingerprint': ({ organizationId, memberId }) => readFingerprint(organizationId, memberId),
    'manage.events': ({ organizationId, start, end, from }) => readEvents(organizationId, start, end, from),
  });
}
