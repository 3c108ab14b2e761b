import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { rolldown } from 'rolldown';
import type { Sites } from './index.ts';

// The entry exists only in memory. Its path lets it import packages, and files beside this one.
const entry = join(import.meta.dirname, 'page-script.jsx');

/** Bundles a page's script, with React's JSX, Vue's template compiler or Lit, into one classic script. */
export async function bundle(source: string): Promise<string> {
  const build = await rolldown({
    input: entry,
    platform: 'browser',
    tsconfig: false,
    resolve: { alias: { vue: 'vue/dist/vue.esm-browser.prod.js' } },
    transform: {
      define: { 'process.env.NODE_ENV': '"production"', 'import.meta.env.FIREFOX': 'false' },
      jsx: { runtime: 'automatic', importSource: 'react' },
    },
    plugins: [
      {
        name: 'page-script',
        resolveId: (id) => (id === entry ? id : null),
        load: (id) => (id === entry ? source : null),
      },
    ],
  });
  const { output } = await build.generate({ format: 'iife' });
  await build.close();
  return output[0].code;
}

/** Serves the bundle on every host, and gives the tag that loads it. */
export async function scriptTag(sites: Sites, source: string): Promise<string> {
  const path = `/scripts/${createHash('sha256').update(source).digest('hex').slice(0, 12)}.js`;
  sites.route('*', path, {
    headers: { 'content-type': 'text/javascript; charset=utf-8' },
    body: await bundle(source),
  });
  return `<script defer src="${path}"></script>`;
}
