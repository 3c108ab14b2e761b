import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ItemType } from '../../core/item/types.ts';
import type { ItemPage, ItemSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { ItemRow } from '../shared/ItemRow.tsx';
import type { MessageInput } from '../shared/send.ts';
import { useAsk } from '../shared/use-ask.ts';

export type Scope = NonNullable<MessageInput<'vault.list'>['scope']>;

export interface ListQuery {
  search: string;
  scope?: Scope;
}

export interface RowActions {
  onOpen: (item: ItemSummary) => void;
  onFill: (item: ItemSummary) => void;
  onCopy: (item: ItemSummary, path: string, noun: string) => void;
  /** The ids of the items that match the page. */
  matching: ReadonlySet<string>;
  /** Whether there is a web page, on any of which an identity can be filled. */
  hasPage: boolean;
}

interface Props extends RowActions {
  query: ListQuery;
  first: ItemPage;
  /** Leaves out the items that match the page, when those are listed above. */
  skipMatching?: boolean;
}

/** A long list starts with a screenful, so that it appears as fast as a short one. */
export const SCREENFUL = 12;
const PAGE = 50;

const isUsableIdentity = ({ type, state }: ItemSummary) => type === ItemType.identity && state === 'active';

function Rows({
  items,
  matching,
  hasPage,
  skipMatching,
  onOpen,
  onFill,
  onCopy,
}: Omit<Props, 'query' | 'first'> & { items: ItemSummary[] }) {
  return items
    .filter(({ id }) => !(skipMatching && matching.has(id)))
    .map((item) => (
      <ItemRow
        key={item.id}
        item={item}
        onOpen={onOpen}
        onCopy={onCopy}
        onFill={matching.has(item.id) || (hasPage && isUsableIdentity(item)) ? onFill : undefined}
      />
    ));
}

function LaterPage({ query, offset, ...rows }: Omit<Props, 'first'> & { offset: number }) {
  const { value } = useAsk('vault.list', { ...query, offset, limit: PAGE }, ['vault']);
  return <Rows {...rows} items={value?.items ?? []} />;
}

/** Presses itself when it scrolls into view. */
function More({ left, onMore }: { left: number; onMore: () => void }) {
  const element = useRef<HTMLDivElement>(null);
  const latest = useRef(onMore);
  latest.current = onMore;
  useLayoutEffect(() => {
    const observer = new IntersectionObserver((seen) => seen.at(-1)?.isIntersecting && latest.current());
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={element} class="more">
      <Button variant="quiet" compact onClick={onMore}>
        {t('popup_more', { count: left })}
      </Button>
    </div>
  );
}

/** The background searches and pages: the popup holds only the rows that have been scrolled to. */
export function ItemList({ first, ...props }: Props) {
  const key = JSON.stringify(props.query);
  const [later, setLater] = useState({ key, pages: 0 });
  if (later.key !== key) setLater({ key, pages: 0 });
  const pages = later.key === key ? later.pages : 0;
  const head = first.items.length < first.total ? first.items.slice(0, SCREENFUL) : first.items;
  const left = first.total - head.length - pages * PAGE;
  return (
    <>
      <ul class="item-list">
        <Rows {...props} items={head} />
        {Array.from({ length: pages }, (_, page) => (
          <LaterPage key={page} {...props} offset={head.length + page * PAGE} />
        ))}
      </ul>
      {left > 0 && <More left={left} onMore={() => setLater({ key, pages: pages + 1 })} />}
    </>
  );
}
