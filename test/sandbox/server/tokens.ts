import { createHmac } from 'node:crypto';
import type { Json } from '../wire.ts';
import type { State } from './state.ts';

type Purpose = 'access' | 'refresh' | 'remember';

export const LIFETIME = { access: 7200, refresh: 30 * 86_400, remember: 30 * 86_400 };

const encode = (value: unknown) => Buffer.from(JSON.stringify(value)).toString('base64url');
const sign = (state: State, purpose: Purpose, text: string) =>
  createHmac('sha256', state.tokenSecret).update(`${purpose} ${text}`).digest('base64url');

export function makeToken(state: State, purpose: Purpose, claims: object): string {
  const nbf = Math.floor(Date.now() / 1000);
  const payload = { nbf, exp: nbf + LIFETIME[purpose], iss: `${state.url}|login`, ...claims };
  const text = `${encode({ typ: 'JWT', alg: 'HS256' })}.${encode(payload)}`;
  return `${text}.${sign(state, purpose, text)}`;
}

/**
 * Null for a token that is forged, expired, or older than the account's security stamp. The official server
 * compares the stamp only in its identity service, and only if the grant holds one (ProfileService.cs).
 */
export function readToken(state: State, purpose: Purpose, token: string | null | undefined) {
  const [header, payload = '', signature] = (token ?? '').split('.');
  if (signature !== sign(state, purpose, `${header}.${payload}`)) return null;
  const claims: Json = JSON.parse(Buffer.from(payload, 'base64url').toString());
  const user = state.users.get(claims.sub);
  const ignoresStamp = state.kind === 'bitwarden' && (purpose === 'access' || !claims.sstamp);
  const current = ignoresStamp || user?.stamp === claims.sstamp;
  return user && current && claims.exp > Date.now() / 1000 ? { user, claims } : null;
}
