import { useAsk } from '../../shared/use-ask.ts';
import type { ScreenProps } from '../route.ts';
import { NewPassword } from './NewPassword.tsx';
import { SaveOffer } from './SaveOffer.tsx';
import './offer.css';

/** One login that waits to be saved, and a generated password if the page asks for a new one. */
export function Offers({ overview, page }: Pick<ScreenProps, 'overview' | 'page'>) {
  const tabId = page?.tabId;
  const offers = useAsk('save.offers', overview ? { tabId } : null, ['offers', 'vault']);
  const box = useAsk('save.newPasswordBox', tabId === undefined ? null : { tabId }, ['offers']);
  const [offer] = offers.value ?? [];
  if (!overview) return null;
  return (
    <>
      {box.value && tabId !== undefined && (
        <NewPassword tabId={tabId} box={box.value} subject={overview.subject} />
      )}
      {offer && <SaveOffer key={offer.id} offer={offer} overview={overview} />}
    </>
  );
}
