// Finds where a written body starts and ends among the comments around it, and of which kind it is.
import type { Range } from "../../base/source";
import { parseXml } from "../../xml/parser/parse";
import type { XmlDocument } from "../../xml/tree";
import type { Body, Directive, HeaderLine, Include, Word } from "./model";
import { isAside, linesIn, readAside, type Reading, report } from "./reading";
import { partOf, trimmed, unquoted, usesIn, usesInXml } from "./words";

const INCLUDE = /^<(?:@([\w-]*))?[ \t]+(?=\S)/;
const HEADER_ABOVE_XML = /^[a-z][\w-]*(?=:[^]*[\r\n][ \t]*<)/i;

export type Format = "xml" | "json" | "form" | "multipart" | "plain" | "other";

/** Undefined where there is no content type. */
export function formatOf(contentType = ""): Format | undefined {
  const essence = contentType.split(";")[0]?.trim().toLowerCase() ?? "";
  if (essence === "") return undefined;
  if (essence.startsWith("multipart/")) return "multipart";
  if (essence.includes("json")) return "json";
  if (essence.endsWith("form-urlencoded")) return "form";
  return /[/+]xml$/.test(essence) ? "xml" : essence === "text/plain" ? "plain" : "other";
}

export function formatIn(headers: readonly HeaderLine[]): Format | undefined {
  return formatOf(headers.find(({ name }) => /^content-type$/i.test(name.text))?.value.text);
}

/** Whether text that does not start with `<` is meant as XML all the same. */
export function isMeantAsXml(text: string, format: Format | undefined): boolean {
  return format === "xml" || (format === undefined && /^(?![-{[])[^]*?<(?:[\w.-]+:)?Envelope[\s>]/.test(text));
}

/** Tells "< ./a.xml" from "< 5 apples". */
export function looksLikePath(text: string): boolean {
  return !/[<>]/.test(text) && /^(?:"|\.{0,2}[/\\]|[a-z]:[/\\]|\{\{)|^\S*[/\\]|\.[a-z][a-z\d]{0,7}$/i.test(text);
}

/** The lines of a body that stand for a file. Those in an XML comment or a CDATA section are text. */
export function includesIn(text: string, { start, end }: Range): (Include & Range)[] {
  const found = text
    .slice(start, end)
    .matchAll(/<!--[^]*?(?:-->|$(?![^]))|<!\[CDATA\[[^]*?(?:\]\]>|$(?![^]))|^<[@ \t].*/gm);
  return [...found].flatMap(({ 0: written, index }) => {
    const include = includeIn(trimmed(text, start + index, start + index + written.length));
    return include && looksLikePath(include.path.text) ? include : [];
  });
}

function includeIn(line: Word): (Include & Range) | undefined {
  const [mark, encoding] = INCLUDE.exec(line.text) ?? [];
  const { start, end } = line;
  return mark === undefined ? undefined : { start, end, path: unquoted(partOf(line, mark.length)), encoding };
}

export function readBody(
  reading: Reading,
  written: Word,
  directives: Directive[],
  headers: readonly HeaderLine[],
): Body | undefined {
  const { text } = reading;
  const format = formatIn(headers);
  const whole = withoutAsides(reading, written, format);
  for (const range of [
    { start: written.start, end: whole.start },
    { start: whole.end, end: written.end },
  ]) {
    for (const line of linesIn(text, range)) readAside(reading, line, directives);
  }
  if (whole.text === "") return undefined;

  const range = { start: whole.start, end: whole.end };
  const includes = includesIn(text, range);
  const [line = whole, more] = INCLUDE.test(whole.text) ? [...linesIn(text, range)].filter(({ text }) => text) : [];
  const include = includeIn(line);
  const isXml = whole.text.startsWith("<") && !include;
  for (const use of (isXml ? usesInXml : usesIn)(text, range)) reading.uses.push(use);
  if (include && !more) return { kind: "file", ...include };
  if (include && more?.text.startsWith("<") && !INCLUDE.test(more.text) && includes.length === 1) {
    report(reading, "request-syntax", more, "A body is either one file or written out. Remove one of them.");
    return { kind: "file", ...include, ...range };
  }
  const header = HEADER_ABOVE_XML.exec(whole.text)?.[0];
  if (header) {
    const message = "The blank line above ends the headers, so this one would be sent as the body. Remove that line.";
    report(reading, "request-syntax", partOf(whole, 0, header.length), message);
  }
  if (isXml && includes.length === 0) return xmlBody(reading, range);
  for (const { 0: found, index } of whole.text.matchAll(/^(?:#|\/\/) *@[a-z][\w-]*/gim)) {
    const message = "This line is in the body, and is no directive there. Move it above the request line.";
    report(reading, "doubtful-request", partOf(whole, index, index + found.length), message);
  }
  return { kind: "text", ...range };
}

export function xmlBody({ text, uri }: Reading, { start, end }: Range): Body {
  let xml: XmlDocument | undefined;
  return {
    kind: "xml",
    start,
    end,
    get xml() {
      return (xml ??= parseXml(text, uri, { start, end }));
    },
  };
}

/** Comments and definitions may stand around a body whose own format has no such lines. */
function withoutAsides({ text, uri }: Reading, whole: Word, format: Format | undefined): Word {
  let first: Word | undefined;
  for (const line of linesIn(text, whole)) {
    if (line.text !== "" && !isAside(line.text)) first = line;
    if (first) break;
  }
  if (!first) return trimmed(text, whole.end, whole.end);
  const isFree = format === undefined || format === "plain" || format === "other";
  const start = !isFree || (first.text.startsWith("<") && format !== "plain") ? first.start : whole.start;
  const end = endBeforeAsides(text, whole);
  if (text[end - 1] !== ">" && !INCLUDE.test(first.text) && (isFree || (format === "xml" && text[end - 1] !== "}")))
    return trimmed(text, start, whole.end);
  // Inside an element that is still open, a line that starts with # is text.
  const ends = [...text.slice(end, whole.end).matchAll(/>(?=[ \t]*$)/gm)].map(({ index }) => end + index + 1);
  if (ends.length === 0 || text[start] !== "<" || INCLUDE.test(first.text)) return trimmed(text, start, end);
  const isWhole = (to: number): boolean => parseXml(text, uri, { start, end: to }).problems.length === 0;
  return trimmed(text, start, [end, ...ends.slice(0, 3), ...ends.slice(3).slice(-1)].find(isWhole) ?? end);
}

/** The end of the last line that is neither blank, nor a comment, nor a definition. */
function endBeforeAsides(text: string, { start, end }: Range): number {
  for (let to = end, from = end; to > start; to = --from) {
    while (from > start && text[from - 1] !== "\n" && text[from - 1] !== "\r") from--;
    const line = trimmed(text, from, to);
    if (line.text !== "" && !isAside(line.text)) return line.end;
  }
  return start;
}
