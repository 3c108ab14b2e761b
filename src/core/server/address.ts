import { Problem } from '../problem.ts';

export interface Endpoints {
  api: string;
  identity: string;
  notifications: string;
  events: string;
  vault: string;
}

const CLOUD = /^(?:(?:www|vault|api|identity)\.)?(bitwarden\.com|bitwarden\.eu|bitwarden-gov\.com)\.?$/;
export const LOOPBACK = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/;
/** Spaces, and the invisible characters that come along when text is copied from a chat or a document. */
const PADDING = /^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu;

function cloudOf(url: URL): string | undefined {
  return url.port ? undefined : CLOUD.exec(url.hostname)?.[1];
}

/**
 * The web-vault addresses that a typed address can mean, best first. There are two only for a loopback
 * host without a scheme, because plain http is accepted for loopback alone.
 */
export function parseServerAddress(typed: string): string[] {
  const text = typed.replace(PADDING, '');
  if (!text) throw new Problem('server_addressMissing');
  const scheme = /^([a-z][a-z\d+.-]*):\/\//i.exec(text)?.[1]?.toLowerCase();
  const url = URL.parse(scheme ? text : `https://${text}`);
  // Browsers differ on whether a space in a host name is an error or is escaped.
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.hostname.includes('%')) {
    throw new Problem('server_addressInvalid');
  }
  const cloud = cloudOf(url);
  if (cloud) return [`https://vault.${cloud}`];
  const loopback = LOOPBACK.test(url.hostname);
  if (scheme === 'http' && !loopback) throw new Problem('server_addressInsecure', { host: url.host });
  const path = url.pathname.replace(/\/index\.html$/i, '').replace(/\/+$/, '');
  const address = url.origin + path;
  return loopback && !scheme ? [address, `http://${url.host}${path}`] : [address];
}

export function endpointsOf(address: string): Endpoints {
  const cloud = cloudOf(new URL(address));
  const at = (service: string) => (cloud ? `https://${service}.${cloud}` : `${address}/${service}`);
  return {
    api: at('api'),
    identity: at('identity'),
    notifications: at('notifications'),
    events: at('events'),
    vault: address,
  };
}

export function parseEmail(typed: string): string {
  const email = typed.replace(PADDING, '').toLowerCase();
  if (!/^[^\s@]+@[^\s@]+$/.test(email)) throw new Problem('account_emailInvalid');
  return email;
}
