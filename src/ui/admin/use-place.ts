import { useLayoutEffect, useState } from 'preact/hooks';

/** Where on the admin page the reader is. It holds ids and never a name: the browser keeps its history in clear. */
export interface Place {
  tab: string;
  selectedId: string | null;
  organizationId: string | null;
}

function readPlace(): Place {
  const [tab = '', query] = location.hash.slice(1).split('?');
  const params = new URLSearchParams(query);
  return { tab, selectedId: params.get('id'), organizationId: params.get('organization') };
}

function addressOf({ tab, selectedId, organizationId }: Place): string {
  const params = new URLSearchParams();
  if (selectedId) params.set('id', selectedId);
  if (organizationId) params.set('organization', organizationId);
  return params.size > 0 ? `#${tab}?${params}` : `#${tab}`;
}

/** The place is the page's address, so Back and a reload return to it. Picking from a view's list adds no step. */
export function usePlace(): [Place, (next: Place) => void] {
  const [place, setPlace] = useState(readPlace);
  useLayoutEffect(() => {
    const follow = () => setPlace(readPlace());
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);

  function moveTo(next: Place) {
    const same = next.tab === place.tab && next.organizationId === place.organizationId;
    history[same ? 'replaceState' : 'pushState'](null, '', addressOf(next));
    setPlace(next);
  }
  return [place, moveTo];
}
