// One `JSON.parse` of a large vault would hold the background up for a second, and needs its whole text in memory.

const [QUOTE, BACKSLASH, COMMA] = [0x22, 0x5c, 0x2c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** Inside a list that is directly in the outermost value. */
const LIST_DEPTH = 2;

export interface JsonReader {
  write(chunk: string): void;
  /** Null for no text at all, and undefined for a text that is not JSON. */
  end(): unknown;
}

/**
 * Reads JSON as it arrives. The lists directly in the outermost value are parsed a chunk's entries at a time, and
 * the rest at the end. This only finds where to cut: `parse`, which works as `JSON.parse`, judges every character.
 */
export function jsonReader(parse: (text: string) => unknown): JsonReader {
  const lists: unknown[][] = [];
  /** The text without those lists' entries. Each holds its position in `lists` instead. */
  let outline = '';
  let list: unknown[] | null = null;
  let unparsed = '';
  let state = { depth: 0, inString: false, escaped: false };
  let malformed = false;

  function addEntries(to: unknown[], text: string, atComma: boolean): void {
    const entries = parse(`[${unparsed}${text}]`) as unknown[];
    unparsed = '';
    if (entries.length === 0 && (atComma || to.length > 0)) throw new SyntaxError('A stray comma');
    for (const entry of entries) to.push(entry);
  }

  function scan(chunk: string): void {
    let { depth, inString, escaped } = state;
    let from = 0;
    let lastComma = -1;
    for (let at = 0; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (inString) {
        if (escaped) escaped = false;
        else if (code === BACKSLASH) escaped = true;
        else if (code === QUOTE) inString = false;
      } else if (code === QUOTE) {
        inString = true;
      } else if (code === COMMA) {
        if (depth === LIST_DEPTH) lastComma = at;
      } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        if (++depth !== LIST_DEPTH || code !== OPEN_LIST) continue;
        outline += `${chunk.slice(from, at + 1)}${lists.push((list = [])) - 1}`;
        from = at + 1;
      } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
        if (depth-- !== LIST_DEPTH || !list) continue;
        addEntries(list, chunk.slice(from, at), false);
        list = null;
        from = at;
      }
    }
    state = { depth, inString, escaped };
    if (list && lastComma >= from) {
      addEntries(list, chunk.slice(from, lastComma), true);
      from = lastComma + 1;
    }
    if (list) unparsed += chunk.slice(from);
    else outline += chunk.slice(from);
  }

  function finish(): unknown {
    const value = parse(outline);
    if (typeof value !== 'object' || value === null) return value;
    const fields = value as Record<string, unknown>;
    for (const [key, field] of Object.entries(fields))
      if (Array.isArray(field)) fields[key] = lists[field[0] as number];
    return value;
  }

  return {
    write(chunk) {
      try {
        if (!malformed) scan(chunk);
      } catch {
        malformed = true;
      }
    },
    end() {
      try {
        if (malformed) return undefined;
        return outline === '' ? null : finish();
      } catch {
        return undefined;
      }
    },
  };
}
