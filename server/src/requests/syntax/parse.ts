import type { Range, Source } from "../../base/source";
import { grammarFor } from "./answer-table";
import { readBody } from "./body";
import { CURL, readCurl } from "./curl";
import { argumentNamed, directiveNamed } from "./directives";
import { continuesAddress, doubtAbout, readHeader, readRequestLine, readStatusLine } from "./lines";
import type { Body, Directive, Grammar, HeaderLine, Request, RequestFile, Word } from "./model";
import { linesIn, readAside, type Reading, report } from "./reading";
import { readPreScript, readTail, tailOf } from "./scripts";
import { partOf, trimmed, usesIn } from "./words";

const AFTER_CURL =
  "The curl command has ended above this line. End its lines with \\, or start a new request with ###.";

const NEAR_VARIABLE = /<!--[^]*?(?:-->|$)|\{\{\$?[a-z_][\w.-]*(?:\}(?!\})|(?=[<\r\n]|$))|\$\{[#=][^{}\r\n]{1,200}\}/gi;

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
    else if (index === 0 && (separators.length > 0 || directiveNamed(block.directives, "skip")?.description))
      shared = block.directives;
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
  const isRequest = grammar.firstLine === "request";
  const directives: Directive[] = [];
  const headers: HeaderLine[] = [];
  const complain = (at: Range, message: string): void => report(reading, "request-syntax", at, message);
  const tail = isRequest ? tailOf(text, range) : undefined;
  const end = tail?.start ?? range.end;
  let title: Word | undefined;
  let first: Request["line"];
  let body: Body | undefined;
  let output: Request["output"];
  let done = range.start;
  for (const line of linesIn(text, { start: range.start, end })) {
    if (line.start < done) continue;
    const script = isRequest && !first && readPreScript(reading, line, end);
    if (separated && line.start === range.start) title = partOf(line, /^#*/.exec(line.text)?.[0].length ?? 0);
    else if (script) done = script.end;
    else if (first?.kind === "request" && first.isCurl) {
      if (line.text !== "" && !readAside(reading, line, directives)) complain(line, AFTER_CURL);
    } else if (line.text.startsWith("<") || (first && line.text === "")) {
      body = readBody(reading, trimmed(text, line.start, end), directives, headers);
      break;
    } else if (line.text === "" || readAside(reading, line, directives)) continue;
    else if (isRequest && !first && CURL.test(line.text)) {
      const command = readCurl(reading, { start: line.start, end });
      ({ line: first, body, output } = command);
      headers.push(...command.headers);
      directives.push(...command.directives);
      done = command.line.end;
    } else {
      for (const use of usesIn(text, line)) reading.uses.push(use);
      const isIndented = /[ \t]/.test(text[line.start - 1] ?? "");
      if (!first) first = (isRequest ? readRequestLine : readStatusLine)(line, complain);
      else if (first.kind === "request" && headers.length === 0 && continuesAddress(first, line, isIndented)) {
        const more = line.text.replace(/\s+HTTP\/[\d.]+$/i, "");
        const url = { ...first.url, text: first.url.text + more, end: line.start + more.length };
        first = { ...first, end: line.end, url };
      } else readHeader(line, isIndented, headers, complain);
    }
  }
  const doubt = first?.kind === "request" && doubtAbout(first);
  if (doubt) report(reading, "doubtful-request", doubt.range, doubt.message, doubt.replacement);
  if (isRequest) for (const part of [first, ...headers, body]) if (part) reportNearVariables(reading, part);
  if (tail) output = readTail(reading, tail, directives) ?? output;
  const name = argumentNamed(directiveNamed(directives, "name"), "ID")?.text;
  return { ...range, title: title?.text ? title : undefined, name, directives, line: first, headers, body, output };
}

/** A variable that lacks a brace, or is SoapUI's, would travel as it is written. */
function reportNearVariables(reading: Reading, { start, end }: Range): void {
  const text = reading.text.slice(start, end);
  if (!text.includes("{")) return;
  for (const { 0: found, index } of text.matchAll(NEAR_VARIABLE)) {
    if (found.startsWith("<")) continue;
    const message = "This is sent as it is written. If it is a variable, write it as {{name}}.";
    report(reading, "doubtful-request", { start: start + index, end: start + index + found.length }, message);
  }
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
