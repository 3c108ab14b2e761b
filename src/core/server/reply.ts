import * as v from 'valibot';
import { type HttpReply, ServerProblem } from './http.ts';

const LONGEST_MESSAGE = 300;
const LONGEST_WAIT_MS = 3_600_000;

const text = v.fallback(v.nullish(v.string()), null);
const failure = v.object({
  error: text,
  error_description: text,
  message: text,
  errorModel: v.fallback(v.nullish(v.object({ message: text })), null),
  validationErrors: v.fallback(v.nullish(v.record(v.string(), v.array(v.string()))), null),
});

/** How the two servers word a 401 or 403 that has a body. The last is Vaultwarden's web framework. */
const ownRefusal = v.union([
  v.object({ object: v.literal('error') }),
  v.object({ errorModel: v.object({}) }),
  v.object({ error: v.strictObject({ code: v.number(), reason: v.string(), description: v.string() }) }),
]);

/** A 401 or 403 from something in front of the server, which says nothing of the session or the member's rights. */
export function isFromProxy({ status, json }: HttpReply): boolean {
  return (status === 401 || status === 403) && !v.is(ownRefusal, json);
}

/** The official API turns down a token, or a role, without a body. A proxy can do the same, and then passes for it. */
export function isBareRefusal({ status, json, challenge }: HttpReply): boolean {
  return json === null && (status === 403 || (status === 401 && /^Bearer\b/i.test(challenge ?? '')));
}

export function isSuccess({ status }: HttpReply): boolean {
  return status >= 200 && status < 300;
}

/** The server is overloaded or broken, which says nothing about the request. */
export function isTransient({ status }: HttpReply): boolean {
  return status === 429 || status >= 500;
}

/** The OAuth error code and the most exact text of a refusal. Both are null for a proxy's page. */
export function refusalOf({ json }: HttpReply): { code: string | null; message: string | null } {
  const parsed = v.safeParse(failure, json);
  if (!parsed.success) return { code: null, message: null };
  const { error, error_description, message, errorModel, validationErrors } = parsed.output;
  const details = Object.values(validationErrors ?? {})
    .flat()
    .join(' ');
  const words = errorModel?.message || details || message || error_description;
  return { code: error || null, message: words?.slice(0, LONGEST_MESSAGE) || null };
}

/** Null when the server names no wait. The header holds seconds or a date. */
export function retryAfterMs({ retryAfter }: HttpReply): number | null {
  if (!retryAfter) return null;
  const wait = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  return Number.isNaN(wait) ? null : Math.min(Math.max(wait, 0), LONGEST_WAIT_MS);
}

export function askedToWait(host: string, waitMs: number, status: number): ServerProblem {
  return new ServerProblem('server_wait', { host, count: Math.ceil(waitMs / 1000) }, status);
}

/** What to tell the member about a reply that is not the one asked for. */
export function problemOf(reply: HttpReply): ServerProblem {
  const { host, status } = reply;
  if (isSuccess(reply)) return new ServerProblem('server_malformed', { host }, status);
  if (isFromProxy(reply)) return new ServerProblem('server_proxy', { host, status }, null);
  const { code, message } = refusalOf(reply);
  if (isTransient(reply)) {
    const wait = retryAfterMs(reply);
    if (wait) return askedToWait(host, wait, status);
    return new ServerProblem(
      status === 429 ? 'server_busy' : 'server_failed',
      { host, status },
      status,
      message,
    );
  }
  const reason = message ?? code;
  if (reason) return new ServerProblem('server_refusedBecause', { host, reason }, status, reason);
  return new ServerProblem('server_refused', { host, status }, status);
}

/** The body of a successful reply of the expected shape. Throws a `ServerProblem` for any other reply. */
export function bodyOf<Schema extends v.GenericSchema>(
  reply: HttpReply,
  schema: Schema,
): v.InferOutput<Schema> {
  const parsed = isSuccess(reply) ? v.safeParse(schema, reply.json) : null;
  if (!parsed?.success) throw problemOf(reply);
  return parsed.output;
}
