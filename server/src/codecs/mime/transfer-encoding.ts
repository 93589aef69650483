type Chunks = AsyncIterable<Buffer>;

/** Undoes a Content-Transfer-Encoding (RFC 2045 §6). Undefined for one that is not known. */
export function transferDecoder(name = ""): ((chunks: Chunks) => Chunks) | undefined {
  if (/^base64$/i.test(name)) return fromBase64;
  if (/^quoted-printable$/i.test(name)) return fromQuotedPrintable;
  return /^(?:binary|[78]-?bit|)$/i.test(name) ? (chunks) => chunks : undefined;
}

async function* fromBase64(chunks: Chunks): Chunks {
  let rest = "";
  for await (const chunk of chunks) {
    const text = rest + chunk.toString("latin1").replace(/[^A-Za-z0-9+/=]+/g, "");
    const whole = text.length - (text.length % 4);
    rest = text.slice(whole);
    yield decodeGroups(text.slice(0, whole));
  }
  yield decodeGroups(rest);
}

/** Senders that encode block by block leave padding in the middle, where Node would stop. */
function decodeGroups(text: string): Buffer {
  const blocks: Buffer[] = [];
  for (let start = 0; start < text.length;) {
    const padding = text.indexOf("=", start);
    blocks.push(Buffer.from(text.slice(start, padding < 0 ? undefined : padding), "base64"));
    start = padding < 0 ? text.length : padding - (padding % 4) + 4;
  }
  return Buffer.concat(blocks);
}

const ESCAPE = /=(?:([0-9a-f]{2})|[ \t]{0,76}\r?\n)/gi;
const UNFINISHED_ESCAPE = /=(?:[0-9a-f]|[ \t]{0,76}\r?)$/i;

async function* fromQuotedPrintable(chunks: Chunks): Chunks {
  let rest = "";
  for await (const chunk of chunks) {
    const text = rest + chunk.toString("latin1");
    rest = UNFINISHED_ESCAPE.exec(text.slice(-80))?.[0] ?? "";
    const plain = text
      .slice(0, text.length - rest.length)
      .replace(ESCAPE, (_, hex?: string) => (hex ? String.fromCharCode(parseInt(hex, 16)) : ""));
    yield Buffer.from(plain, "latin1");
  }
  // A last "=" is a soft line break whose line end went with the delimiter.
  if (rest !== "=") yield Buffer.from(rest, "latin1");
}
