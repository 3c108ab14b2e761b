import type { IncomingHttpHeaders } from 'node:http';
import type { Json } from '../wire.ts';
import { accountRoutes } from './account.ts';
import { cipherRoutes } from './ciphers.ts';
import { collectionRoutes } from './collections.ts';
import { credentialRoutes } from './credentials.ts';
import { eventRoutes } from './events.ts';
import { groupRoutes } from './groups.ts';
import { openRoutes } from './identity.ts';
import { memberRoutes } from './members.ts';
import { organizationRoutes } from './organizations.ts';
import { requireClaimedRole } from './role-claims.ts';
import { Refusal, errorReply, findRoute, refuseInHtml, type Reply } from './routing.ts';
import type { State } from './state.ts';
import { readToken } from './tokens.ts';

export interface SeenRequest {
  method: string;
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  /** Parsed JSON, or a form's fields. */
  body: Json;
}

const userRoutes = {
  ...accountRoutes,
  ...credentialRoutes,
  ...cipherRoutes,
  ...organizationRoutes,
  ...memberRoutes,
  ...groupRoutes,
  ...collectionRoutes,
  ...eventRoutes,
};

function dispatch(state: State, { method, path, ...request }: SeenRequest): unknown {
  const open = findRoute(openRoutes, method, path);
  if (open) return open.handle({ ...request, state, params: open.params });
  const { handle, params } = findRoute(userRoutes, method, path) ?? refuseInHtml(404);
  const bearer = request.headers.authorization?.replace(/^Bearer /, '');
  const { user, claims } = readToken(state, 'access', bearer) ?? refuseInHtml(401);
  const device = { id: claims.device, type: Number(request.headers['device-type'] ?? 14) };
  const call = { ...request, state, params, user, device };
  if (state.kind === 'bitwarden') requireClaimedRole(call, claims);
  return handle(call);
}

/** Vaultwarden's web framework refuses in JSON a client that asks for it. The official server sends no body. */
function asAccepted(state: State, { headers }: SeenRequest, reply: Reply): Reply {
  if (reply.status !== 401 || typeof reply.body !== 'string') return reply;
  if (state.kind === 'bitwarden') return { status: 401, headers: { 'WWW-Authenticate': 'Bearer' }, body: '' };
  const error = {
    code: 401,
    reason: 'Unauthorized',
    description: 'The request requires user authentication.',
  };
  return headers.accept === 'application/json' ? { status: 401, body: { error } } : reply;
}

export function answer(state: State, request: SeenRequest): Reply {
  try {
    return { status: 200, body: dispatch(state, request) };
  } catch (error) {
    if (error instanceof Refusal) return asAccepted(state, request, error.reply);
    return errorReply(`The sandbox failed on ${request.method} ${request.path}: ${String(error)}`, 500);
  }
}
