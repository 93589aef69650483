import { offsetAt, positionAt } from "../../base/lines";
import { unlessFailure } from "../../base/problem";
import type { Range } from "../../base/source";
import { inert, withoutVariables } from "../../requests/generate";
import { grammarFor } from "../../requests/syntax/answer-table";
import type { Grammar, Request, RequestFile } from "../../requests/syntax/model";
import { parseRequestFile, requestAt } from "../../requests/syntax/parse";
import { type Environments, environmentsFor } from "../../requests/variables/environments";
import type { TextFile } from "../../workspace/documents";
import type { Host } from "../../workspace/host";
import type { Workspace } from "../../workspace/workspace";
import { parseXml } from "../../xml/parser/parse";
import type { XmlDocument } from "../../xml/tree";
import { hasEndTag, type InContent } from "../cursor";
import { xmlPartAt } from "../xml-parts";
import { directiveCandidates, offerInDirective } from "./directives";
import { offerInEnvelope } from "./envelopes";
import { contextOfRequest, type MessageContext } from "./message-context";
import { pathsAt } from "./paths";
import { addressesOf, firstLinesOf, headerNamesOf, headerValuesOf, namesIn } from "./request-lines";
import { requestSnippets } from "./snippets";
import type { Candidate, Offer } from "./suggestions";
import { offerOfVariables } from "./variables";
import { offerInXml } from "./xml";

/** The line of the cursor, without its indentation. */
interface Line extends Range {
  readonly source: TextFile;
  readonly offset: number;
  /** From its start to the cursor. */
  readonly typed: string;
  readonly trigger: string | undefined;
  readonly request: Request;
  readonly grammar: Grammar;
  readonly context: () => Promise<MessageContext>;
}

/** What may be written at a place in a request file, or in a mock's answer file. */
export async function offerInRequestFile(
  workspace: Workspace,
  source: TextFile,
  offset: number,
  trigger: string | undefined,
): Promise<Offer | undefined> {
  const { text, uri } = source;
  const grammar = grammarFor(uri);
  const environments = (await environmentsFor(workspace, uri).catch(unlessFailure)) ?? NO_ENVIRONMENTS;
  const variables = offerOfVariables(parseRequestFile(source, grammar), environments, offset);
  if (variables || trigger === "{" || trigger === "$") return variables;

  const { file, request } = blockAt(source, offset);
  const context = (): Promise<MessageContext> => contextOfRequest(workspace, file, request, environments);
  const { line: number } = positionAt(source, offset);
  const typed = text.slice(offsetAt(source, { line: number, character: 0 }), offset).trimStart();
  const [start, end] = [offset - typed.length, offsetAt(source, { line: number, character: Infinity })];
  const line: Line = { source, offset, typed, start, end, trigger, request, grammar, context };

  const xml = xmlPartAt(source, offset) ?? unwrittenBody(line);
  const root = request.body?.kind === "xml" ? request.body.xml.root : undefined;
  const isPastBody = root && root.end < start && hasEndTag(root) && /^[\w-]*$/.test(typed);
  if (isPastBody && grammar.firstLine === "request" && trigger === undefined)
    return { range: { start, end }, candidates: [], snippets: requestSnippets(["start"]) };
  if (xml) {
    const offer = await offerInXml(xml, offset, trigger, async (cursor) => {
      const inEnvelope = offerInEnvelope(cursor, offset, await context());
      return inEnvelope && { ...inEnvelope, snippets: cursor.kind === "content" ? snippetsInBody(cursor) : [] };
    });
    return offer && { ...offer, escape: inert };
  }
  const offer = await offerInLine(workspace.host, line, file.text === text ? request.line : undefined);
  return offer && { ...offer, escape: (written) => withoutVariables(written).replace(/\p{Cc}/gu, " ") };
}

async function offerInLine(host: Host, line: Line, first: Range | undefined): Promise<Offer | undefined> {
  const { source, offset, typed, start, end, request } = line;
  const include = /^<[ \t]+/.exec(typed)?.[0];
  if (include)
    return pathsAt(host, source, { start: start + include.length, end }, offset, { likely: /\.xml$/i, escape: String });
  if (/^(?:###|@)/.test(typed) || (request.body && offset >= request.body.start)) return undefined;
  if (/^(?:#|\/\/)/.test(typed)) return offerInComment(host, line);
  return first && start > first.end
    ? offerInHeader(line)
    : offerInFirstLine(line, first !== undefined && first.start > offset);
}

async function offerInComment(host: Host, line: Line): Promise<Offer | undefined> {
  const { source, offset, typed, start, end, trigger, request, grammar } = line;
  const [, mark = "", space = "", name] = /^(#+|\/\/+)(\s*)(@[\w-]*|$)/.exec(typed) ?? [];
  if (name === undefined) return undefined;
  const at = start + mark.length + space.length;
  if (at + name.length < offset) {
    const context = await line.context();
    return offerInDirective(host, source, at, offset, grammar, (directive, argument) =>
      namesIn(context, directive, argument),
    );
  }
  if (trigger !== undefined && trigger !== "@") return undefined;
  const given = request.directives.filter((directive) => directive.start >= request.start && directive.start !== at);
  const rest = /^[\w-]* ?/.exec(source.text.slice(offset, end))?.[0] ?? "";
  return {
    range: { start: at, end: offset + rest.length },
    candidates: directiveCandidates(grammar, given, space ? "" : " "),
  };
}

async function offerInHeader({
  source,
  offset,
  typed,
  start,
  end,
  trigger,
  request,
  context,
}: Line): Promise<Offer | undefined> {
  const [named, header = ""] = /^([\w-]+):[ \t]*/.exec(typed) ?? [];
  if (named)
    return { range: { start: start + named.length, end }, candidates: headerValuesOf(header, await context()) };
  if (trigger !== undefined) return undefined;
  const others = request.headers.filter((other) => other.start !== start);
  const colon = source.text.slice(offset, end).indexOf(":");
  return {
    range: { start, end: colon < 0 ? end : offset + colon },
    candidates: headerNamesOf(others, await context(), colon < 0),
  };
}

/** `isAbove`: the request has its first line further down, so only a directive may stand here. */
async function offerInFirstLine(line: Line, isAbove: boolean): Promise<Offer | undefined> {
  const { typed, start, end, trigger, request, grammar, context } = line;
  const method = /^[a-z]+[ \t]+/i.exec(typed)?.[0];
  if (method) return { range: { start: start + method.length, end }, candidates: addressesOf(await context()) };
  if (trigger !== undefined) return undefined;
  const lines = isAbove ? [] : firstLinesOf(grammar, await context());
  return {
    range: { start, end },
    candidates: [...lines, ...directiveCandidates(grammar, request.directives, "# ")],
    snippets: grammar.firstLine === "request" ? requestSnippets(isAbove ? ["head"] : ["start", "head"]) : [],
  };
}

function snippetsInBody({ parent, index, written }: InContent): Candidate[] {
  if (written !== "nothing") return [];
  if (!parent) return requestSnippets(["body"]);
  const lacksHeader = !parent.parent && index === 0 && parent.children[0]?.localName !== "Header";
  return lacksHeader ? requestSnippets(["Envelope"], parent) : [];
}

const NO_ENVIRONMENTS: Environments = { names: [], values: [] };

/** Directives that nothing follows yet are no request, so they are read as if a request line were there. */
function blockAt(source: TextFile, offset: number): { file: RequestFile; request: Request } {
  const grammar = grammarFor(source.uri);
  const file = parseRequestFile(source, grammar);
  const request = requestAt(file, offset);
  if (request) return { file, request };
  const next = source.text.slice(offset).search(/[\r\n]###/);
  const text = `${source.text.slice(0, next < 0 ? undefined : offset + next)}\nPOST /`;
  const completed = parseRequestFile({ uri: source.uri, text }, grammar);
  return { file: completed, request: completed.requests.at(-1) as Request };
}

/** The place of a body, past the empty line, that has at most a word in it so far. */
function unwrittenBody({
  source: { text, uri },
  request: { line, body },
  start,
  offset,
}: Line): XmlDocument | undefined {
  const isPastHeaders = line !== undefined && /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(line.end, start));
  const isFirst = !body || (body.kind === "text" && body.start === start);
  return isPastHeaders && isFirst && /^[\w:]*$/.test(text.slice(start, offset))
    ? parseXml(text, uri, { start, end: offset })
    : undefined;
}
