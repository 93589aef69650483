import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import type { Range, Source } from "../../base/source";
import { spanAt } from "../../base/spans";
import { parseXml } from "../../xml/parser/parse";
import type { XmlDocument } from "../../xml/tree";
import { type RequestCode, requestProblem } from "../rules";
import { grammarFor } from "./answer-table";
import { FOREIGN_DIRECTIVES } from "./directive-table";
import { argumentNamed, complaintAbout, directiveNamed, readDirective } from "./directives";
import { readHeader, readRequestLine, readStatusLine } from "./lines";
import type {
  Body,
  Definition,
  Directive,
  Grammar,
  HeaderLine,
  Request,
  RequestFile,
  VariableUse,
  Word,
} from "./model";
import { partOf, trimmed, unquoted, usesIn, usesInXml } from "./words";

const COMMENT = /^(?:#+|\/\/+)\s*/;
const DEFINITION = /^@([^\s=]+)\s*=/;
const HEADER_ABOVE_XML = /^[a-z][\w-]*(?=:[^]*[\r\n][ \t]*<)/i;

interface Reading extends Source {
  readonly grammar: Grammar;
  readonly variables: Definition[];
  readonly uses: VariableUse[];
  readonly problems: Problem[];
}

const parsed = new WeakMap<Source, { grammar: Grammar; file: RequestFile }>();

/** Always gives a file and its problems, whatever the text. The result is kept until the source's text changes. */
export function parseRequestFile(source: Source, grammar: Grammar = grammarFor(source.uri)): RequestFile {
  const known = parsed.get(source);
  if (known?.grammar === grammar && known.file.text === source.text) return known.file;
  const { uri, text } = source;
  const reading: Reading = { uri, text, grammar, variables: [], uses: [], problems: [] };
  const separators = [...text.matchAll(/(?<![^\r\n])###/g)].map(({ index }) => index);
  const requests: Request[] = [];
  let shared: readonly Directive[] = [];
  for (const [index, start] of [0, ...separators].entries()) {
    const block = readBlock(reading, { start, end: separators[index] ?? text.length }, index > 0);
    const [first] = block.directives;
    // An answer needs no more than its directives.
    const isAnswer = grammar.firstLine === "status" && first && (index > 0 || separators.length === 0);
    if (block.line ?? block.body ?? isAnswer)
      requests.push({ ...block, directives: inherit(shared, block.directives) });
    else if (index === 0 && separators.length > 0) shared = block.directives;
    else if (first?.description) {
      report(reading, "directive-without-request", first, "No request follows. Add a line with POST and the address.");
    }
  }
  reportDoubledNames(reading, requests);
  const { variables, uses, problems } = reading;
  const file = {
    uri,
    text,
    variables,
    directives: shared,
    requests,
    uses: uses.sort((a, b) => a.start - b.start),
    problems,
  };
  parsed.set(source, { grammar, file });
  return file;
}

/** The request whose block has the offset. */
export function requestAt({ requests, text }: RequestFile, offset: number): Request | undefined {
  return requests.find(({ start, end }) => start <= offset && (offset < end || end === text.length));
}

function inherit(shared: readonly Directive[], own: readonly Directive[]): Directive[] {
  const kept = shared.filter(({ name, description }) => description?.repeatable || !directiveNamed(own, name));
  return [...kept, ...own];
}

function readBlock(reading: Reading, range: Range, separated: boolean): Request {
  const { text, grammar } = reading;
  const directives: Directive[] = [];
  const headers: HeaderLine[] = [];
  let title: Word | undefined;
  let first: Request["line"];
  let body: Body | undefined;
  for (const line of linesIn(text, range)) {
    if (separated && line.start === range.start) title = partOf(line, /^#*/.exec(line.text)?.[0].length ?? 0);
    else if (line.text.startsWith("<") || (first && line.text === "")) {
      body = readBody(reading, trimmed(text, line.start, range.end), directives);
      break;
    } else if (line.text === "" || readAside(reading, line, directives)) continue;
    else {
      for (const use of usesIn(text, line)) reading.uses.push(use);
      const complain = (at: Range, message: string): void => report(reading, "request-syntax", at, message);
      if (!first) first = (grammar.firstLine === "request" ? readRequestLine : readStatusLine)(line, complain);
      else if (first.kind === "request" && headers.length === 0 && /^[?&]/.test(line.text)) {
        first = { ...first, end: line.end, url: { ...first.url, text: first.url.text + line.text, end: line.end } };
      } else headers.push(...readHeader(line, complain));
    }
  }
  const name = argumentNamed(directiveNamed(directives, "name"), "ID")?.text;
  return { ...range, title: title?.text ? title : undefined, name, directives, line: first, headers, body };
}

function* linesIn(text: string, { start, end }: Range): Iterable<Word> {
  const lineEnd = /\r\n?|\n/g;
  for (let from = start; from < end;) {
    lineEnd.lastIndex = from;
    const found = lineEnd.exec(text);
    yield trimmed(text, from, Math.min(found?.index ?? end, end));
    from = found ? lineEnd.lastIndex : end;
  }
}

/** Reads a comment, a directive or a definition. False for any other line. */
function readAside(reading: Reading, line: Word, directives: Directive[]): boolean {
  const [defined, name = ""] = DEFINITION.exec(line.text) ?? [];
  const mark = COMMENT.exec(line.text)?.[0];
  if (defined) {
    const value = partOf(line, defined.length);
    reading.variables.push({ start: line.start, end: line.end, name: partOf(line, 1, 1 + name.length), value });
    for (const use of usesIn(reading.text, value)) reading.uses.push(use);
  } else if (mark !== undefined && /^@[a-z]/i.test(line.text.slice(mark.length))) {
    const directive = readDirective(partOf(line, mark.length), reading.grammar);
    checkDirective(reading, directive, directives);
    directives.push(directive);
    if (directive.description) for (const use of usesIn(reading.text, directive)) reading.uses.push(use);
  } else if (line.text.startsWith("@")) {
    const message = 'Write a variable as "@name = value", and a directive after a "# ".';
    report(reading, "request-syntax", line, message);
  } else return mark !== undefined;
  return true;
}

function checkDirective(reading: Reading, directive: Directive, before: readonly Directive[]): void {
  const { name, nameRange, description } = directive;
  const complaint = complaintAbout(directive, reading.text);
  if (complaint) report(reading, "invalid-directive", complaint.range, complaint.message, complaint.replacement);
  else if (description && !description.repeatable && directiveNamed(before, name)) {
    report(reading, "repeated-directive", nameRange, `@${name} is given twice, and only the last counts. Keep one.`);
  }
  if (description || FOREIGN_DIRECTIVES.includes(name)) return;
  const nearest = nearestName(name, Object.keys(reading.grammar.directives));
  const message = `@${name} is not a directive, so it does nothing.`;
  if (!nearest) report(reading, "unknown-directive", nameRange, message);
  else report(reading, "misspelt-directive", nameRange, `${message} Did you mean @${nearest}?`, `@${nearest}`);
}

function readBody(reading: Reading, whole: Word, directives: Directive[]): Body | undefined {
  const { text, uri } = reading;
  const include = /^<(?:@[\w-]*)?[ \t]+(?=\S)/.exec(whole.text)?.[0];
  // Comments and definitions may follow the last tag, where XML can hold no such lines.
  const end = endBeforeAsides(text, whole);
  const endsEarly = end === whole.start || include !== undefined || text[end - 1] === ">";
  if (endsEarly) for (const line of linesIn(text, { start: end, end: whole.end })) readAside(reading, line, directives);
  if (end === whole.start) return undefined;

  const range = { start: whole.start, end: endsEarly ? end : whole.end };
  const isXml = whole.text.startsWith("<") && include === undefined;
  for (const use of (isXml ? usesInXml : usesIn)(text, range)) reading.uses.push(use);
  if (include !== undefined) {
    const [line = whole, more] = [...linesIn(text, range)].filter((one) => one.text !== "");
    if (more) report(reading, "request-syntax", more, "A body is either one file or written out. Remove one of them.");
    return { kind: "file", ...range, path: unquoted(partOf(line, include.length)) };
  }
  const header = HEADER_ABOVE_XML.exec(whole.text)?.[0];
  if (header) {
    const message = "The blank line above ends the headers, so this one would be sent as the body. Remove that line.";
    report(reading, "request-syntax", partOf(whole, 0, header.length), message);
  }
  if (!isXml) return { kind: "text", ...range };
  let xml: XmlDocument | undefined;
  return {
    kind: "xml",
    ...range,
    get xml() {
      return (xml ??= parseXml(text, uri, range));
    },
  };
}

/** The end of the last line that is neither blank, nor a comment, nor a definition. */
function endBeforeAsides(text: string, { start, end }: Range): number {
  for (let to = end, from = end; to > start; to = --from) {
    while (from > start && text[from - 1] !== "\n" && text[from - 1] !== "\r") from--;
    const line = trimmed(text, from, to);
    if (line.text !== "" && !COMMENT.test(line.text) && !DEFINITION.test(line.text)) return line.end;
  }
  return start;
}

function reportDoubledNames(reading: Reading, requests: readonly Request[]): void {
  const names = new Set<string>();
  for (const { name, directives } of requests) {
    const word = argumentNamed(directiveNamed(directives, "name"), "ID");
    if (name === undefined || !word) continue;
    if (names.has(name)) report(reading, "repeated-directive", word, "An earlier request has this name. Rename one.");
    names.add(name);
  }
}

function report(reading: Reading, code: RequestCode, at: Range, message: string, replacement?: string): void {
  const details = replacement === undefined ? {} : { replacements: [replacement] };
  reading.problems.push(requestProblem(code, spanAt(reading, at.start, at.end), message, details));
}
