/** Bitwarden's name and `DeviceType` number for an extension in this browser. */
export function thisDevice(): { name: string; type: string } {
  const agent = navigator.userAgent;
  if (agent.includes('Firefox/')) return { name: 'firefox', type: '3' };
  return agent.includes('Edg/') ? { name: 'edge', type: '5' } : { name: 'chrome', type: '2' };
}

const SYSTEMS = {
  Windows: 'Windows',
  Macintosh: 'macOS',
  CrOS: 'ChromeOS',
  Android: 'Android',
  Linux: 'Linux',
};

/** Such as "Chrome, Windows": for people, in any language. */
export function deviceLabel(): string {
  const { name } = thisDevice();
  const system = Object.entries(SYSTEMS).find(([token]) => navigator.userAgent.includes(token))?.[1];
  return [name[0]!.toUpperCase() + name.slice(1), system ?? []].flat().join(', ');
}

export function clientHeaders(): Record<string, string> {
  return {
    'Bitwarden-Client-Name': 'browser',
    // A protocol level, not Keyveil's version: servers hold back item types and sign-ins from lower ones.
    'Bitwarden-Client-Version': '2026.8.0',
    'Device-Type': thisDevice().type,
  };
}
