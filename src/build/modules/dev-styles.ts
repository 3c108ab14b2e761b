import { defineWxtModule } from 'wxt/modules';

/** Vite's development server adds styles as inline elements, which the policy of a real build forbids. */
export default defineWxtModule((wxt) => {
  if (wxt.config.command !== 'serve') return;
  wxt.hook('build:manifestGenerated', (_wxt, { content_security_policy: policy }) => {
    if (typeof policy === 'object')
      policy.extension_pages += ` style-src 'self' 'unsafe-inline' ${wxt.server?.origin};`;
  });
});
