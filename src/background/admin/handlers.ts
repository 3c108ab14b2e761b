import { serve } from '../broker/broker.ts';
import { checkSoon } from '../warning/handlers.ts';
import { changeExpectations, loadExpectations } from './expectation-store.ts';
import { readEvents, readFingerprint, saveChange } from './manage.ts';
import { adminMessages } from './messages.ts';
import { readOrganization, readOrganizationHistory } from './read.ts';
import { loadReview, saveReview } from './review-store.ts';
import { changeShared, shareExpectations } from './shared-expectations.ts';

export function startAdmin(): void {
  serve(adminMessages, {
    'admin.organization': async ({ organizationId }) => {
      const organization = await readOrganization(organizationId);
      checkSoon(organizationId, organization);
      return organization;
    },
    'admin.history': ({ organizationId }) => readOrganizationHistory(organizationId),
    'admin.expectations': ({ organizationId }) => loadExpectations(organizationId),
    'admin.changeExpectations': ({ organizationId, add, remove }) =>
      changeExpectations(organizationId, add, remove).then(() => checkSoon(organizationId)),
    'admin.shareExpectations': ({ organizationId }) => shareExpectations(organizationId),
    'admin.changeShared': ({ organizationId, add, remove }) => changeShared(organizationId, add, remove),
    'admin.review': ({ organizationId }) => loadReview(organizationId),
    'admin.markReviewed': ({ organizationId, ...review }) =>
      saveReview(organizationId, review).then(() => checkSoon(organizationId)),
    'manage.save': ({ organizationId, change, previewed }) => saveChange(organizationId, change, previewed),
    'manage.fingerprint': ({ organizationId, memberId }) => readFingerprint(organizationId, memberId),
    'manage.events': ({ organizationId, start, end, from }) => readEvents(organizationId, start, end, from),
  });
}
