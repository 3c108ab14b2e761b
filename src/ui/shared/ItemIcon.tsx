import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { ItemType } from '../../core/item/types.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { Icon } from './Icon.tsx';
import { itemIcon } from './item-labels.ts';

const SIZE = 32;
/** RFC 6761 reserves the name, so no browser has an icon for it. */
const NO_SITE = 'https://keyveil.invalid/';

const pictures = new Map<string, Promise<string | null>>();

/** Read from the browser's own cache, with no request: https://developer.chrome.com/docs/extensions/mv3/favicon/ */
function cachedPicture(page: string): Promise<string | null> {
  const picture =
    pictures.get(page) ??
    new Promise<string | null>((resolve) => {
      const image = new Image();
      image.addEventListener('error', () => resolve(null));
      image.addEventListener('load', () => {
        const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE });
        canvas.getContext('2d', { willReadFrequently: true })?.drawImage(image, 0, 0, SIZE, SIZE);
        resolve(canvas.toDataURL());
      });
      image.src = browser.runtime.getURL(`/_favicon/?pageUrl=${encodeURIComponent(page)}&size=${SIZE}`);
    });
  pictures.set(page, picture);
  return picture;
}

/** Null when the browser has none. It then answers with a globe, which only its pixels tell from an icon. */
async function siteIcon(address: string): Promise<string | null> {
  // The cache falls back on another page of the host, but not for a host with a port.
  const pages = [NO_SITE, address, new URL('/', address).href];
  const [globe, ...found] = await Promise.all(pages.map(cachedPicture));
  return found.find((picture) => picture && picture !== globe) ?? null;
}

function hueOf(name: string): number {
  return [...name].reduce((hue, character) => (hue * 31 + character.codePointAt(0)!) % 360, 0);
}

/** A login has its site's icon or a coloured initial, and any other item the sign of its type. */
export function ItemIcon({ item }: { item: ItemSummary }) {
  const { address, name, type, broken } = item;
  const [picture, setPicture] = useState<string | null>(null);
  // After the first paint, which the list must not wait for. Firefox lets no extension read its cache of icons.
  useEffect(() => {
    if (!address || import.meta.env.FIREFOX) return setPicture(null);
    void siteIcon(address).then(setPicture);
  }, [address]);

  if (picture) return <img class="item-icon" src={picture} alt="" />;
  const [initial] = (type === ItemType.login && /[\p{L}\p{N}]\p{M}*/u.exec(name)) || [];
  if (initial) {
    return (
      <span class="item-icon" data-initial={initial} style={{ '--hue': hueOf(name) }} aria-hidden="true" />
    );
  }
  return (
    <span class={broken ? 'item-icon tone-danger' : 'item-icon'}>
      <Icon name={itemIcon(item)} />
    </span>
  );
}
