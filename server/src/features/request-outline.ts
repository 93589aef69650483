import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import { argumentNamed, directiveNamed } from "../requests/syntax/directives";
import type { Request, RequestFile } from "../requests/syntax/model";
import { trimmed } from "../requests/syntax/words";
import { elementSpan, nameSpan } from "../xml/spans";
import type { XmlDocument, XmlElement } from "../xml/tree";
import { lspRange, spanRange } from "./ranges";

// Values and addresses stay out of these outlines, since they may be secrets.

const MOST_ELEMENTS = 2000;
const MOST_DEPTH = 40;

export function requestOutlineOf(file: RequestFile): DocumentSymbol[] {
  const variables = file.variables.map((definition): DocumentSymbol => ({
    name: `@${definition.name.text}`,
    kind: SymbolKind.Variable,
    range: lspRange(file, definition),
    selectionRange: lspRange(file, definition.name),
  }));
  const requests = file.requests.map((request, index) => symbolOf(file, request, index));
  return [...variables, ...requests].sort((a, b) => a.selectionRange.start.line - b.selectionRange.start.line);
}

function symbolOf(file: RequestFile, request: Request, index: number): DocumentSymbol {
  const { title, name, line, body, directives } = request;
  const xml = body?.kind === "xml" ? body.xml : undefined;
  const content = xml?.root?.children.find(({ localName }) => localName === "Body")?.children[0];
  const operation = argumentNamed(directiveNamed(directives, "operation"), "NAME")?.text || content?.localName;
  const label = title?.text || name || operation || `Request ${index + 1}`;
  const whole = trimmed(file.text, request.start, request.end);
  return {
    name: label,
    detail: operation === label ? undefined : operation,
    kind: SymbolKind.Method,
    range: lspRange(file, whole),
    selectionRange: lspRange(file, title ?? line ?? { start: whole.start, end: whole.start }),
    children: xml && envelopeOutlineOf(xml),
  };
}

/** Level by level, so that a huge message loses its details and not its end. */
export function envelopeOutlineOf({ root }: XmlDocument): DocumentSymbol[] {
  const top: DocumentSymbol[] = [];
  const pending: [XmlElement, DocumentSymbol[], number][] = root ? [[root, top, 0]] : [];
  for (const [element, siblings, depth] of pending) {
    const children: DocumentSymbol[] = [];
    siblings.push({
      name: element.localName || element.name || "?",
      kind: element.children.length > 0 ? SymbolKind.Object : SymbolKind.Field,
      range: spanRange(elementSpan(element)),
      selectionRange: spanRange(nameSpan(element)),
      children,
    });
    const room = depth < MOST_DEPTH ? MOST_ELEMENTS - pending.length : 0;
    for (const child of element.children.slice(0, room)) pending.push([child, children, depth + 1]);
  }
  return top;
}
