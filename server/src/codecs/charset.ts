import { Failure } from "../base/problem";
import { codePoint, quoted } from "../base/wording";
import { type Decoded, decodeText } from "../xml/decode";

export interface EncodedText {
  readonly bytes: Uint8Array;
  readonly charset: string;
  readonly warnings: readonly string[];
}

const DECLARED = /^(\uFEFF?<\?xml\s[^>]*?encoding\s*=\s*["'])([^"']+)/;

/**
 * Writes XML in the charset given, else in the one that it declares, else in UTF-8.
 * Characters that the charset lacks become character references.
 */
export async function encodeText(xml: string, wanted?: string): Promise<EncodedText> {
  const declared = DECLARED.exec(xml)?.[2];
  const charset = wanted || (declared ?? "utf-8");
  const warnings: string[] = [];
  if (declared !== undefined && simplified(declared) !== simplified(charset)) {
    xml = xml.replace(DECLARED, (_, start: string) => start + charset);
    warnings.push(
      `The XML declaration names ${declared} and the Content-Type ${charset}, so both were sent as ${charset}. ` +
        "Make them agree.",
    );
  }
  const half = /\p{Cs}/u.exec(xml)?.[0];
  if (half) throw new Failure(`The envelope holds ${codePoint(half)}, which is half of a character. Remove it.`);
  if (simplified(charset) === "utf8") return { bytes: Buffer.from(xml), charset, warnings };

  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(charset) || /^(?:base64|hex)$/i.test(charset)) {
    throw new Failure(`The charset ${quoted(charset)} is not one that Castile can write. Use utf-8.`);
  }
  xml = xml.replace(/^\uFEFF/, "");
  if (!simplified(charset).startsWith("utf")) {
    xml = withReferences(xml, charset, (character) => {
      const bytes = iconv.encode(character, charset);
      return iconv.decode(bytes, charset) === character && isWidelyRead(bytes, charset, character);
    });
  }
  return { bytes: iconv.encode(xml, charset), charset, warnings };
}

/** iconv-lite writes vendors' extensions of the East Asian charsets, which a strict receiver would lose. */
function isWidelyRead(bytes: Buffer, charset: string, character: string): boolean {
  if (simplified(charset) === "gb2312") return bytes.every((byte) => byte > 0xa0);
  if (bytes.length === 1) return true;
  try {
    return new TextDecoder(charset).decode(bytes) === character;
  } catch {
    return false;
  }
}

/** As `decodeText`, and with the Korean and Hong Kong extensions that servers send and Node's decoder lacks. */
export async function decodeBodyText(bytes: Buffer, charset: string | undefined): Promise<Decoded> {
  const decoded = decodeText(bytes, charset || undefined);
  if (decoded.encoding !== "euc-kr" && decoded.encoding !== "big5") return decoded;
  const { default: iconv } = await import("iconv-lite");
  return { ...decoded, text: iconv.decode(bytes, decoded.encoding) };
}

function simplified(charset: string): string {
  return charset.toLowerCase().replace(/[^a-z0-9]/g, "");
}

const BEYOND_ASCII = /[^\0-\x7f]/gu;
const MARKUP =
  /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:[^<>"']+|"[^<"]*"|'[^<']*')*|[^<]+/g;

function withReferences(xml: string, charset: string, survives: (character: string) => boolean): string {
  const known = new Map<string, boolean>();
  const replaceLacking = (text: string, replace: (character: string) => string): string =>
    text.replace(BEYOND_ASCII, (character) => {
      // U+FFFD is also what a decoder gives for a byte that means nothing.
      if (!known.has(character)) known.set(character, character !== "\uFFFD" && survives(character));
      return known.get(character) ? character : replace(character);
    });
  const refuse = (character: string): never => {
    throw new Failure(
      `${charset} cannot hold "${character}" (${codePoint(character)}), and XML has no escape for it in a name, ` +
        "a comment or a processing instruction. Use charset=utf-8, or remove the character.",
    );
  };
  return xml.replace(MARKUP, (token) => {
    if (token.startsWith("<![CDATA[")) return replaceLacking(token, (lacking) => `]]>${reference(lacking)}<![CDATA[`);
    if (!token.startsWith("<")) return replaceLacking(token, reference);
    const inValues = /^<[!?]/.test(token)
      ? token
      : token.replace(/"[^"]*"|'[^']*'/g, (value) => replaceLacking(value, reference));
    return replaceLacking(inValues, refuse);
  });
}

function reference(character: string): string {
  return `&#${character.codePointAt(0)};`;
}
