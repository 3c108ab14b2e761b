import { parseWebUrl } from '../../core/address/site.ts';
import { readAccount } from '../account/record.ts';
import type { Caller } from '../broker/message.ts';
import { isOffering } from './listener.ts';
import { isNever } from './record.ts';

/** A document, by the browser's own record. */
export interface OfferingPage {
  tabId: number;
  frameId: number;
  url: URL;
  inPrivateWindow: boolean;
}

/** Null where nothing is offered. A listener stays in its page after the offer is turned off. */
export async function offeringPage({ sender }: Caller): Promise<OfferingPage | null> {
  const { tab, frameId = 0 } = sender;
  const url = parseWebUrl(sender.url ?? '');
  // A sandboxed document has the origin "null", whatever its address.
  if (tab?.id === undefined || !url || url.origin !== (sender as { origin?: string }).origin) return null;
  if (!(await isOffering()) || (await isNever(url.hostname))) return null;
  // What is typed into the web vault is the master password.
  if (URL.parse((await readAccount())?.server.address ?? '')?.origin === url.origin) return null;
  return { tabId: tab.id, frameId, url, inPrivateWindow: tab.incognito };
}
