export {
  type DemoServers as World,
  goOffline,
  liveUrl,
  startDemoServers as startWorld,
  startServers as startEmptyWorld,
} from './servers.ts';
