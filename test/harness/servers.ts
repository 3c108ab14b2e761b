import { randomBytes } from 'node:crypto';
import { DEMO_LOGIN, seedDemo } from '../sandbox/seed.ts';
import { type SandboxServer, startServer } from '../sandbox/server/index.ts';
import { addDemoSite } from '../sandbox/sites/demo.ts';
import { startSites } from '../sandbox/sites/index.ts';

/** The real server that `npm run test:live` was given. */
export const liveUrl = process.env.KEYVEIL_LIVE_URL || undefined;

/** A server and the sites, with nothing on them. The server is the live one if there is one. */
export async function startServers() {
  const [sandbox, sites] = await Promise.all([liveUrl ? undefined : startServer(), startSites()]);
  return {
    url: liveUrl ?? sandbox!.url,
    /** Undefined against a live server. */
    sandbox,
    sites,
    /** Keeps this run's e-mail addresses apart from those of earlier runs on the same server. */
    tag: randomBytes(4).toString('hex'),
    async close() {
      await Promise.all([sandbox?.close(), sites.close()]);
    },
  };
}

/** The same, seeded with the demo organisation, whose "Demo site" login the demo site accepts. */
export async function startDemoServers() {
  const servers = await startServers();
  try {
    const site = addDemoSite(servers.sites, DEMO_LOGIN);
    const demo = await seedDemo(servers.url, { siteUrl: site.url, tag: liveUrl && servers.tag });
    return { ...servers, site, demo };
  } catch (error) {
    await servers.close();
    throw error;
  }
}

export type DemoServers = Awaited<ReturnType<typeof startDemoServers>>;

/** Cuts every connection to the sandbox until the returned function is called. */
export function goOffline(sandbox: SandboxServer): () => void {
  const undo = sandbox.intercept(({ response }) => (response.destroy(), 'handled'));
  sandbox.dropHub();
  return undo;
}
