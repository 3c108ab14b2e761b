import { useState } from 'preact/hooks';
import { Home } from './Home.tsx';
import type { ListQuery } from './ItemList.tsx';
import { StatusBar } from './StatusBar.tsx';
import { ChosenFields } from './choose/ChosenFields.tsx';
import { ItemScreen } from './item/ItemScreen.tsx';
import { lazy } from './lazy.tsx';
import { Prompts } from './prompts.tsx';
import type { Route, ScreenProps } from './route.ts';
import type { VaultState } from './use-vault.ts';

const Editor = lazy(async () => (await import('./editor/EditScreen.tsx')).EditScreen);
const SCREENS = {
  menu: lazy(async () => (await import('./menu/MenuScreen.tsx')).MenuScreen),
  settings: lazy(async () => (await import('./menu/SettingsPage.tsx')).SettingsPage),
  activity: lazy(async () => (await import('./menu/ActivityScreen.tsx')).ActivityScreen),
  folders: lazy(async () => (await import('./menu/FoldersScreen.tsx')).FoldersScreen),
  device: lazy(async () => (await import('./menu/DeviceScreen.tsx')).DeviceScreen),
  generator: lazy(async () => (await import('./menu/GeneratorScreen.tsx')).GeneratorScreen),
};

function screenFor(route: Route, props: ScreenProps) {
  if (route.screen === 'item')
    return <ItemScreen key={route.id} {...props} id={route.id} name={route.name} />;
  if (route.screen === 'edit') return <Editor {...props} route={route} />;
  const Plain = SCREENS[route.screen];
  return <Plain {...props} />;
}

/** Everything behind the lock. Locking unmounts it, and with it whatever was searched, typed or revealed. */
export function Unlocked({ vault }: { vault: VaultState }) {
  const [trail, setTrail] = useState<Route[]>([]);
  const [query, setQuery] = useState<ListQuery>({ search: '' });
  const [lastOpened, setLastOpened] = useState<string | null>(null);
  const route = trail.at(-1);
  const props: ScreenProps = {
    overview: vault.overview,
    page: vault.page,
    go(next) {
      if (!route) setLastOpened(next.screen === 'item' ? next.id : null);
      setTrail([...trail, next]);
    },
    // Work that ends after the member has left its screen must not take them back a second step.
    back: () => setTrail((now) => (now.at(-1) === route ? now.slice(0, -1) : now)),
  };
  return (
    <>
      {route ? (
        screenFor(route, props)
      ) : (
        <Home vault={vault} go={props.go} query={query} onQuery={setQuery} focusRow={lastOpened} />
      )}
      <StatusBar status={vault.status} />
      {vault.page && <ChosenFields key={vault.page.tabId} tabId={vault.page.tabId} />}
      <Prompts />
    </>
  );
}
