import { isAscii, isUtf8 } from "node:buffer";
import { textOfPieces } from "../base/revisions";
import type { Steps } from "../base/steps";

export interface Decoded {
  /** Without the byte-order mark. */
  readonly text: string;
  readonly pieces?: readonly string[];
  readonly encoding: string;
  /** Set where the bytes and their labels disagree: what was found, and what was done about it. */
  readonly warning?: string;
}

/**
 * Reads a user's or a server's text by its byte-order mark, then the transport's `charset`, then the XML
 * declaration, then as UTF-8. Where the bytes plainly contradict the label, the bytes win.
 */
export function decodeText(bytes: Uint8Array, charset?: string): Decoded {
  const marked = markedEncoding(bytes);
  const head = decodeAs(bytes.subarray(0, 400), marked ?? "windows-1252");
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/.exec(head)?.[1];
  const label = charset ?? declared;
  const utf8 = isAscii(bytes) || isUtf8(bytes);
  const encoding = marked ?? likelyEncoding(bytes, utf8, label === undefined ? "utf-8" : canonical(label));
  const text = decodeAs(bytes, encoding);

  const labels = { "The Content-Type": charset, "The XML declaration": declared };
  for (const [who, named] of Object.entries(labels)) {
    if (named === undefined || agrees(canonical(named), encoding, text)) continue;
    const defect = canonical(named) ? "but the text" : "which is not a known encoding, so the text";
    const warning = `${who} names ${named}, ${defect} was read as ${encoding.toUpperCase()}. Correct the name.`;
    return { text, encoding, warning };
  }
  if (encoding === "utf-8" && !utf8) {
    return {
      text,
      encoding,
      warning: "Some bytes are not UTF-8, and were read as \uFFFD. Write the text again as UTF-8.",
    };
  }
  if (label === undefined && encoding === "windows-1252") {
    const warning = "The text is not UTF-8 and names no encoding, so it was read as WINDOWS-1252. Save it as UTF-8.";
    return { text, encoding, warning };
  }
  return { text, encoding };
}

/** Making one string of more bytes than this would block others for too long. */
const PIECE_BYTES = 2_000_000;
const MOST_PIECES = 64;

/**
 * What `decodeText` gives. Without a `charset`, a very large text in UTF-8 also comes in pieces, each of which but the
 * first starts with "<".
 */
export function* decodeSteps(bytes: Uint8Array, charset?: string, pieceBytes = PIECE_BYTES): Steps<Decoded> {
  if (bytes.length < 4 * pieceBytes || charset !== undefined) return decodeText(bytes, charset);
  const size = Math.max(pieceBytes, Math.ceil(bytes.length / MOST_PIECES));
  const pieces: string[] = [];
  for (let start = 0, end; start < bytes.length; start = end, yield) {
    end = bytes.indexOf(0x3c, start + size);
    if (end < 0) end = bytes.length;
    const { text, encoding, warning } = decodeText(bytes.subarray(start, end), start === 0 ? undefined : "utf-8");
    if (encoding !== "utf-8" || warning) return decodeText(bytes);
    pieces.push(text);
  }
  return { text: textOfPieces(pieces), pieces, encoding: "utf-8" };
}

/** XML 1.0 appendix F: a byte-order mark, or the zero byte of an ASCII character in UTF-16. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

function canonical(label: string): string | undefined {
  try {
    return new TextDecoder(label.replace(/^(?:cp|ms)932$/i, "shift_jis")).encoding;
  } catch {
    return undefined;
  }
}

function likelyEncoding(bytes: Uint8Array, utf8: boolean, named: string | undefined): string {
  if (named === undefined || named.startsWith("utf-")) return utf8 || isMostlyUtf8(bytes) ? "utf-8" : "windows-1252";
  // Text in a legacy encoding is next to never valid UTF-8 by chance, unless it is all seven-bit.
  return utf8 && !isAscii(bytes) ? "utf-8" : named;
}

/** A UTF-8 file with a few broken bytes is still better read as UTF-8. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const beyondAscii = decodeAs(bytes, "utf-8").replace(/[\0-\x7f]+/g, "");
  return beyondAscii.replaceAll("\uFFFD", "").length * 2 > beyondAscii.length;
}

function agrees(named: string | undefined, used: string, text: string): boolean {
  if (named === undefined) return false;
  if (named.startsWith("utf-16") || used.startsWith("utf-16")) return named.slice(0, 6) === used.slice(0, 6);
  return named === used || !/[^\0-\x7f]/.test(text);
}

// Node 20 decodes windows-1252 as Latin-1, which differs from it in these 32 places.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decodeAs(bytes: Uint8Array, encoding: string): string {
  const latin1 = (): string => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  // Twice as fast as the decoder.
  if (encoding === "utf-8" && isAscii(bytes)) return latin1();
  if (encoding !== "windows-1252") return new TextDecoder(encoding).decode(bytes);
  return latin1().replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));
}
