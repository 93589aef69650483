import type { Range } from "../../base/source";
import { NAME_PART, NAME_START } from "../names";
import type { RawAttribute, StartTag } from "./nodes";

export interface Complaint extends Range {
  readonly message: string;
}

const NAME = new RegExp(`[:${NAME_START}][${NAME_PART}:]*`, "uy");
const SPACE = /[ \t\r\n]*/y;
const EQUALS = /[ \t\r\n]*=[ \t\r\n]*/y;
const BARE_VALUE = /(?:[^\s<>/]|\/(?!>))*/y;
/** What is left of a line after an open quote, up to the end of the tag. */
const OPEN_VALUE = /(?:[^\r\n<>/]|\/(?!>))*/y;
const NEXT_ATTRIBUTE = /[ \t\r\n][^\s=]+[ \t\r\n]*=[ \t\r\n]*$/;

export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? "";
}

export function nameAt(text: string, offset: number): string {
  return matchAt(NAME, text, offset);
}

/**
 * Reads a start tag that saxes refused, as far as it goes. Values are left as written. The complaint
 * is about the first thing wrong, since the rest usually follows from it.
 */
export function readDamagedTag(text: string, start: number): { tag: StartTag; complaint: Complaint | undefined } {
  const name = nameAt(text, start + 1);
  const attributes = new Map<string, RawAttribute>();
  const complaints: Complaint[] = [];
  let offset = start + 1 + name.length;
  for (;;) {
    const gap = matchAt(SPACE, text, offset).length;
    offset += gap;
    const ending = endingAt(text, offset);
    if (ending) {
      if (ending === "missing") {
        const message = `The tag <${name}> is not finished. End it with ">" or "/>".`;
        complaints.push({ start: start + 1, end: start + 1 + name.length, message });
      }
      const end = ending === "missing" ? offset : offset + ending.length;
      return { tag: { name, attributes: [...attributes.values()], start, end, ending }, complaint: complaints[0] };
    }

    const attributeName = nameAt(text, offset);
    const range = { start: offset, end: offset + Math.max(1, attributeName.length) };
    if (attributeName === "") {
      const message = text[offset] === "/" ? 'Add the ">" after "/".' : `Remove the ${JSON.stringify(text[offset])}.`;
      complaints.push({ ...range, message: `The tag <${name}> has a stray character. ${message}` });
      offset++;
      continue;
    }
    if (gap === 0) complaints.push({ ...range, message: `Put a space before the attribute "${attributeName}".` });
    const { attribute, end } = readAttribute(text, attributeName, offset, complaints);
    if (attributes.has(attributeName)) {
      complaints.push({ ...range, message: `The attribute "${attributeName}" is given twice. Remove one.` });
    } else {
      attributes.set(attributeName, attribute);
    }
    offset = end;
  }
}

function endingAt(text: string, offset: number): StartTag["ending"] | undefined {
  if (offset >= text.length || text[offset] === "<") return "missing";
  if (text[offset] === ">") return ">";
  return text.startsWith("/>", offset) ? "/>" : undefined;
}

function readAttribute(
  text: string,
  name: string,
  nameStart: number,
  complaints: Complaint[],
): { attribute: RawAttribute; end: number } {
  const nameEnd = nameStart + name.length;
  const withValue = (valueStart: number, valueEnd: number, end = valueEnd): ReturnType<typeof readAttribute> => ({
    attribute: { name, nameStart, valueStart, valueEnd, value: text.slice(valueStart, valueEnd) },
    end,
  });

  const equals = matchAt(EQUALS, text, nameEnd);
  const open = nameEnd + equals.length;
  const quote = text.charAt(open);
  if (equals === "" || (quote !== '"' && quote !== "'")) {
    const valueStart = nameEnd + equals.trimEnd().length;
    const bare = equals === "" ? "" : matchAt(BARE_VALUE, text, valueStart);
    const message = `The attribute "${name}" needs a value in quotes. Write ${name}="${bare.replace(/["']/g, "") || "…"}".`;
    complaints.push({ start: nameStart, end: valueStart + bare.length, message });
    return withValue(valueStart, valueStart + bare.replace(/["']$/, "").length, valueStart + bare.length);
  }

  const valueStart = open + 1;
  const written = matchAt(quote === '"' ? /[^"<]*/y : /[^'<]*/y, text, valueStart);
  const stop = valueStart + written.length;
  const looksClosed =
    text[stop] === quote && (/[\s/><]|^$/.test(text.charAt(stop + 1)) || !NEXT_ATTRIBUTE.test(written));
  if (looksClosed) return withValue(valueStart, stop, stop + 1);

  const rest = text[stop] === "<" && !/[>\r\n]/.test(written) ? matchAt(/[^"'>=\r\n]*/y, text, stop) : "";
  if (rest !== "" && text[stop + rest.length] === quote) {
    complaints.push({ start: stop, end: stop + 1, message: 'A value cannot hold "<". Write &lt; instead.' });
    return withValue(valueStart, stop + rest.length, stop + rest.length + 1);
  }

  const upToNext = text[stop] === quote ? written.replace(NEXT_ATTRIBUTE, "") : written;
  const valueEnd = valueStart + matchAt(OPEN_VALUE, upToNext, 0).trimEnd().length;
  complaints.push({
    start: open,
    end: valueEnd,
    message: `The value of "${name}" has no closing quote. Add ${quote}.`,
  });
  return withValue(valueStart, valueEnd);
}
