import type { Range } from "../../base/source";
import type { Payload } from "../../codecs/payload";
import { escapeAnywhere, escapeAttribute, escapeText } from "../../xml/escape";

export const MASK = "********";

/** A shorter secret is hidden only where it stands as a word, or it would be found all over any text. */
const DISTINCTIVE = 6;
const TAG_BEFORE = /<\/?(?:[\w.-]+:)?$/;
const CONTEXT = 64;

/** The values that must appear in no output, in any of the forms in which they travel or come back. */
export class Secrets {
  private readonly values = new Set<string>();
  private readonly forms = new Set<string>();

  add(value: string | undefined): void {
    if (!value?.trim() || this.values.has(value)) return;
    this.values.add(value);
    for (const form of formsOf(value)) this.forms.add(form);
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
    // As text with one character for each byte.
    const needles = new Set([...this.forms].flatMap(bytesOf));
    const held = Math.max(...[...needles].map(({ length }) => length)) + CONTEXT;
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

function formsOf(value: string): string[] {
  const bytes = Buffer.from(value);
  const escaped = [escapeText(value), escapeAttribute(value), escapeAnywhere(value)];
  const percent = encodeURIComponent(bytes.toString());
  const form = new URLSearchParams({ "": value }).toString().slice(1);
  // Inside a longer base64 text, a value starts at one of three places in a group, and its edges mix with neighbours.
  const inBase64 = [0, 1, 2].map((shift) => {
    const shifted = Buffer.concat([Buffer.alloc(shift), bytes]);
    return shifted.toString("base64").slice(Math.ceil((shift * 4) / 3), Math.floor((shifted.length * 4) / 3));
  });
  return [
    value,
    value.trim(),
    value.replace(/\p{Cc}/gu, " "),
    ...escaped,
    ...escaped.map((text) => text.replace(/[^\0-\x7f]/gu, (other) => `&#${other.codePointAt(0)};`)),
    ...["&#39;", "&#x27;", "&#039;"].map((apostrophe) => escapeAnywhere(value).replaceAll("&apos;", apostrophe)),
    JSON.stringify(value).slice(1, -1),
    value.replaceAll('"', '""'),
    value.replaceAll("'", "''"),
    percent,
    percent.replaceAll("'", "%27"),
    encodeURI(bytes.toString()),
    form,
    ...addressForms(value),
    bytes.toString("base64"),
    ...inBase64.filter(({ length }) => length >= DISTINCTIVE),
  ];
}

/** An address is shown in its normal form, and by its host alone. */
function addressForms(value: string): string[] {
  if (!/^https?:\/\//i.test(value) || !URL.canParse(value)) return [];
  const { href, host } = new URL(value);
  return [href.replace(/\/$/, ""), host];
}

function bytesOf(text: string): string[] {
  const wide = Buffer.from(text, "utf16le");
  const encodings = [Buffer.from(text), ...(text.length >= 3 ? [wide, Buffer.from(wide).swap16()] : [])];
  return [...encodings.map((bytes) => bytes.toString("latin1")), ...(/[^\0-\xff]/.test(text) ? [] : [text])];
}

function occurrences(text: string, needles: Iterable<string>): Range[] {
  const found: Range[] = [];
  for (const needle of needles) {
    for (let start = text.indexOf(needle); start >= 0; start = text.indexOf(needle, start + needle.length)) {
      const end = start + needle.length;
      const [before, after] = [text.slice(Math.max(0, start - CONTEXT), start), text.slice(end, end + 2)];
      const inWord = /(?:[a-z\d]|\d\.)$/i.test(before) || /^(?:[a-z\d]|\.\d)/i.test(after);
      // A password that happens to be "password" is given away by hiding the tag <password>.
      const isTag = TAG_BEFORE.test(before) && /^[\w.-]+$/.test(needle);
      if (!isTag && !(inWord && needle.length < DISTINCTIVE)) found.push({ start, end });
    }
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
