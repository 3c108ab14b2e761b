import { type ComponentChildren, Fragment } from 'preact';
import { useId } from 'preact/hooks';

interface Props<Id> {
  label: string;
  /** A run of tabs with the same `group` gets that as its heading. */
  tabs: readonly { id: Id; label: ComponentChildren; group?: string }[];
  vertical?: boolean;
  selected: Id;
  onSelect: (id: Id) => void;
  /** The selected tab's panel. */
  children: ComponentChildren;
}

export function Tabs<Id extends string>({ label, tabs, vertical, selected, onSelect, children }: Props<Id>) {
  const prefix = useId();

  function move(event: KeyboardEvent) {
    const at = tabs.findIndex(({ id }) => id === selected);
    const down = vertical && { ArrowUp: at - 1, ArrowDown: at + 1 };
    const to = { ...down, ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    const next = to === undefined ? undefined : tabs.at(to % tabs.length);
    if (!next) return;
    event.preventDefault();
    onSelect(next.id);
    document.getElementById(`${prefix}-${next.id}`)?.focus();
  }

  return (
    <>
      <div
        class="tabs"
        role="tablist"
        aria-label={label}
        aria-orientation={vertical ? 'vertical' : undefined}
      >
        {tabs.map((tab, at) => (
          <Fragment key={tab.id}>
            {tab.group !== tabs[at - 1]?.group && (
              <span class="group-title" aria-hidden="true">
                {tab.group}
              </span>
            )}
            <button
              id={`${prefix}-${tab.id}`}
              type="button"
              role="tab"
              aria-selected={tab.id === selected}
              aria-controls={prefix}
              tabIndex={tab.id === selected ? 0 : -1}
              onClick={() => onSelect(tab.id)}
              onKeyDown={move}
            >
              {tab.label}
            </button>
          </Fragment>
        ))}
      </div>
      <div id={prefix} class="tab-panel" role="tabpanel" aria-labelledby={`${prefix}-${selected}`}>
        {children}
      </div>
    </>
  );
}
