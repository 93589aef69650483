import type { Range } from "../../base/source";
import type { Payload } from "../../codecs/payload";
import { Needles } from "./needles";
import { DISTINCTIVE, escapedPatternsOf, recodingsOf, WIDEST_ESCAPE } from "./spellings";

export const MASK = "********";

const TAG_BEFORE = /<\/?(?:[\w.-]+:)?$/;
const CONTEXT = 64;

/** The values that must appear in no output, in any of the forms in which they travel or come back. */
export class Secrets {
  private readonly values = new Set<string>();
  private readonly forms = new Needles();
  /** The same, in a text that has one character for each byte. */
  private readonly byteForms = new Needles();
  private longest = 0;

  add(value: string | undefined): void {
    if (!value?.trim() || this.values.has(value)) return;
    this.values.add(value);
    // Base64 is escaped in its turn where it stands in an address.
    const escapable = [value.trim(), ...(value.length < DISTINCTIVE ? [] : [Buffer.from(value).toString("base64")])];
    this.longest = Math.max(this.longest, value.length);
    for (const form of recodingsOf(value)) {
      this.forms.addText(form);
      for (const bytes of bytesOf(form)) this.byteForms.addText(bytes);
    }
    for (const text of escapable) {
      // Spaces, quotes and letters beyond ASCII have spellings that hold no escape.
      const reach = /^[!#-&(-~]{1,128}$/.test(text) ? text.length * WIDEST_ESCAPE : undefined;
      for (const pattern of escapedPatternsOf(text))
        for (const needles of [this.forms, this.byteForms]) needles.addPattern(pattern, reach);
    }
  }

  occurIn(text: string): boolean {
    return occurrences(text, this.forms).length > 0;
  }

  mask(text: string): string {
    return replaced(text, occurrences(text, this.forms), () => MASK);
  }

  /** A message may quote the start of a value and end it with "…", or show its line ends as spaces. */
  maskMessage(text: string): string {
    const found = occurrences(text, this.forms);
    for (const { index: end } of text.matchAll(/…/g)) {
      for (const value of this.values) {
        const shown = value.replace(/\p{Cc}/gu, " ");
        for (let start = Math.max(0, end - shown.length, end - 1000); start <= end - 3; start++) {
          if (shown.startsWith(text.slice(start, end))) found.push({ start, end });
        }
      }
    }
    return replaced(text, found, () => MASK);
  }

  /** Each byte of a secret becomes a `*`, so that lengths and binary formats stay right. It streams. */
  maskPayload(payload: Payload): Payload {
    if (this.values.size === 0) return payload;
    const needles = this.byteForms;
    const held = this.longest * WIDEST_ESCAPE + CONTEXT;
    return {
      length: payload.length,
      async *open() {
        let pending = "";
        for await (const chunk of payload.open()) {
          pending += Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString("latin1");
          pending = replaced(pending, occurrences(pending, needles), (length) => "*".repeat(length));
          if (pending.length > held) yield Buffer.from(pending.slice(0, -held), "latin1");
          pending = pending.slice(-held);
        }
        if (pending !== "") yield Buffer.from(pending, "latin1");
      },
    };
  }
}

function bytesOf(text: string): string[] {
  const wide = Buffer.from(text, "utf16le");
  const encodings = [Buffer.from(text), ...(text.length >= 3 ? [wide, Buffer.from(wide).swap16()] : [])];
  return [...encodings.map((bytes) => bytes.toString("latin1")), ...(/[^\0-\xff]/.test(text) ? [] : [text])];
}

/** A short secret counts only where it stands as a word. */
function occurrences(text: string, needles: Needles): Range[] {
  const found: Range[] = [];
  for (const { start, end } of needles.placesIn(text)) {
    const needle = text.slice(start, end);
    const [before, after] = [text.slice(Math.max(0, start - CONTEXT), start), text.slice(end, end + 2)];
    const inWord = /(?:[a-z\d]|\d\.)$/i.test(before) || /^(?:[a-z\d]|\.\d)/i.test(after);
    // A password that happens to be "password" is given away by hiding the tag <password>.
    const isTag = TAG_BEFORE.test(before) && /^[\w.-]+$/.test(needle);
    if (!isTag && !(inWord && needle.length < DISTINCTIVE)) found.push({ start, end });
  }
  return found;
}

function replaced(text: string, ranges: Range[], mask: (length: number) => string): string {
  const merged: { start: number; end: number }[] = [];
  for (const range of ranges.sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && range.start <= last.end) last.end = Math.max(last.end, range.end);
    else merged.push({ ...range });
  }
  const parts = merged.map(
    ({ start, end }, index) => text.slice(merged[index - 1]?.end ?? 0, start) + mask(end - start),
  );
  return parts.join("") + text.slice(merged.at(-1)?.end ?? 0);
}
