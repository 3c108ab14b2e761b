import * as v from 'valibot';
import type { ServerKind } from '../access/model.ts';
import type { Kdf } from '../crypto/kdf.ts';
import { endpointsOf } from './address.ts';
import { exchange, type HttpReply, ServerProblem } from './http.ts';
import { acceptKdf, flatKdf, kdfSettings, settingsOfFlat } from './kdf-settings.ts';
import { bodyOf, isFromProxy, isSuccess, isTransient, problemOf } from './reply.ts';

export interface Server {
  /** The web vault's address, from which the endpoints follow. */
  address: string;
  kind: ServerKind;
}

/** Nothing before the first sync is large, and the address may be anyone's. */
export const SMALL_REPLY = { maxBytes: 2_000_000, timeoutMs: 15_000 };

const config = v.pipe(
  v.object({
    version: v.string(),
    object: v.optional(v.unknown()),
    environment: v.optional(v.unknown()),
    server: v.nullish(v.object({ name: v.nullish(v.string()) })),
  }),
  v.check(({ object, environment, server }) => object === 'config' || Boolean(environment ?? server)),
);
const preloginReply = v.object({
  ...flatKdf,
  kdfSettings: v.nullish(kdfSettings),
  salt: v.nullish(v.string()),
});

async function askPrelogin(address: string, email: string): Promise<HttpReply> {
  const url = `${endpointsOf(address).identity}/accounts/prelogin`;
  const request = { ...SMALL_REPLY, method: 'POST', body: { email } };
  const reply = await exchange({ ...request, url: `${url}/password` });
  return reply.status === 404 || reply.status === 405 ? exchange({ ...request, url }) : reply;
}

async function identify(address: string): Promise<Server> {
  const reply = await exchange({ ...SMALL_REPLY, method: 'GET', url: `${endpointsOf(address).api}/config` });
  if (isTransient(reply)) throw problemOf(reply);
  if (isSuccess(reply) && v.is(config, reply.json)) {
    return {
      address,
      kind: /vaultwarden/i.test(reply.json.server?.name ?? '') ? 'vaultwarden' : 'bitwarden',
    };
  }
  // A proxy may hide /config. The member's own address is not sent to what may be any web site.
  const second = await askPrelogin(address, 'nobody@example.invalid');
  if (isFromProxy(second)) throw problemOf(second);
  const { json } = second;
  if (v.is(preloginReply, json) && (json.kdfSettings ?? settingsOfFlat(json)))
    return { address, kind: 'bitwarden' };
  throw new ServerProblem('server_notBitwarden', { address }, reply.status);
}

/** The first of the addresses that answers, provided that it is a Bitwarden or Vaultwarden server. */
export async function findServer([address, ...others]: string[]): Promise<Server> {
  try {
    return await identify(address ?? '');
  } catch (error) {
    if (others.length > 0 && error instanceof ServerProblem && error.status === null)
      return findServer(others);
    throw error;
  }
}

/** How to derive this member's master key. Throws for settings that Keyveil refuses. */
export async function prelogin(address: string, email: string): Promise<{ kdf: Kdf; salt: string }> {
  const reply = await askPrelogin(address, email);
  const body = bodyOf(reply, preloginReply);
  const settings = body.kdfSettings ?? settingsOfFlat(body);
  if (!settings) throw problemOf(reply);
  return { kdf: acceptKdf(settings), salt: body.salt || email };
}
