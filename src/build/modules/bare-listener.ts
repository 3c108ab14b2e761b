import { addViteConfig, defineWxtModule } from 'wxt/modules';

const WRAPPER = /virtual:wxt-unlisted-script-entrypoint\?(.*\/listener\.ts)$/;

/** WXT starts a script in a wrapper for plugins and logging. The listener is in every page, and needs neither. */
export default defineWxtModule((wxt) => {
  function load(id: string): string | undefined {
    const [, path] = WRAPPER.exec(id) ?? [];
    return path && `import listener from ${JSON.stringify(path)}; export default listener.main();`;
  }
  addViteConfig(wxt, () => ({ plugins: [{ name: 'keyveil:bare-listener', enforce: 'pre', load }] }));
});
