import { type ByteString, utf8 } from '../../core/swap/byte-string.ts';
import type { Scrub } from '../../core/swap/scrub.ts';
import type { Command, Header, ServerReply } from './devtools.ts';

const REDIRECTS = [301, 302, 303, 307, 308];

interface Cookie {
  name: string;
  value: string;
  domain: string;
}

/** A reply with the decoy wherever it repeated the secret. */
interface ScrubbedReply {
  headers: Header[];
  body: ByteString;
  /** Where it redirects to. */
  location: string | undefined;
  hadEcho: boolean;
}

function scrubText(scrub: Scrub, text: string, name?: string): string {
  const clean = scrub(utf8(text), name);
  return clean === utf8(text) ? text : clean;
}

/** The browser stores a reply's cookies before it pauses the reply, and leaves them out of its headers. */
async function scrubCookies(scrub: Scrub, url: string, command: Command): Promise<void> {
  const host = `.${URL.parse(url)?.hostname}`;
  const { cookies } = (await command('Storage.getCookies')) as { cookies: Cookie[] };
  const echoes = cookies
    .filter(({ domain }) => host.endsWith(domain.replace(/^\.?/, '.')))
    .flatMap((cookie) => {
      const value = scrubText(scrub, cookie.value, cookie.name);
      return value === cookie.value ? [] : { ...cookie, value };
    });
  if (echoes.length > 0) await command('Network.setCookies', { cookies: echoes });
}

/** Also replaces an echo in the cookies that the reply has set. */
export async function scrubReply(
  reply: ServerReply,
  url: string,
  scrub: Scrub,
  command: Command,
): Promise<ScrubbedReply> {
  await scrubCookies(scrub, url, command);
  const headers = reply.headers.map(({ name, value }) => ({ name, value: scrubText(scrub, value, name) }));
  const location = REDIRECTS.includes(reply.status)
    ? headers.find(({ name }) => /^location$/i.test(name))?.value
    : undefined;
  const raw = location === undefined ? await reply.body() : '';
  const body = scrub(raw);
  const hadEcho =
    body !== raw ||
    scrubText(scrub, reply.phrase) !== reply.phrase ||
    headers.some(({ value }, index) => value !== reply.headers[index]?.value);
  return { headers, body, location, hadEcho };
}
