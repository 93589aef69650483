import { type DocumentSymbol, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { Span } from "../base/spans";
import { parseRequestFile } from "../requests/syntax/parse";
import { memoised } from "../symbols/memo";
import type { TextFile } from "../workspace/documents";
import { splitName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { elementSpan, nameSpan } from "../xml/spans";
import { attributeOf, holdsDeclarations, type XmlElement } from "../xml/tree";
import { tokenOf } from "../xsd/syntax";
import { tokenSpan } from "./occurrences/occurrence";
import { flatMapAtPace, NO_PAUSE, type Pace } from "./pace";
import { spanRange } from "./ranges";
import { envelopeOutlineOf, requestOutlineOf } from "./request-outline";
import { subjectOf } from "./subject";

/** Past this, the members of types are left out: editors ask for the whole outline after every edit. */
const MOST_CHARACTERS_WITH_MEMBERS = 1_000_000;
const MOST_DEPTH = 40;

/** It needs only the file's own tree, so it does not wait for imports. */
export async function outlineOf(file: TextFile, pace: Pace = NO_PAUSE): Promise<DocumentSymbol[]> {
  const subject = subjectOf(file);
  if (subject === "request") return requestOutlineOf(parseRequestFile(file));
  if (subject === "envelope") return envelopeOutlineOf(file.xml);
  const root = subject === "contract" ? file.xml.root : undefined;
  return root ? sectionsOf(root, file.text.length <= MOST_CHARACTERS_WITH_MEMBERS, pace) : [];
}

/** For clients that cannot nest. */
export function flattened(
  outline: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return outline.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}

async function sectionsOf(holder: XmlElement, withMembers: boolean, pace: Pace): Promise<DocumentSymbol[]> {
  const symbols = await flatMapAtPace(holder.children, pace, (node) =>
    holdsDeclarations(node) ? [] : entriesOf(node).map((entry) => symbolOf(entry, withMembers)),
  );
  for (const node of holder.children.filter(holdsDeclarations)) {
    const children = await sectionsOf(node, withMembers, pace);
    const name = tokenOf(node, "targetNamespace") || node.localName;
    const entry = { node, name, selection: nameSpan(node), kind: SymbolKind.Namespace, detail: "", children: [] };
    symbols.push({ ...symbolOf(entry, false), detail: name === node.localName ? "" : node.localName, children });
  }
  return symbols.sort((a, b) => a.range.start.line - b.range.start.line);
}

export interface Entry {
  readonly node: XmlElement;
  readonly name: string;
  readonly selection: Span;
  readonly kind: SymbolKind;
  readonly detail: string;
  readonly children: readonly Entry[];
}

function symbolOf({ node, name, selection, kind, detail, children }: Entry, withMembers: boolean): DocumentSymbol {
  const shown = withMembers ? children : children.filter((child) => child.kind === SymbolKind.Method);
  return {
    name,
    detail,
    kind,
    range: spanRange(elementSpan(node)),
    selectionRange: spanRange(selection),
    children: shown.length > 0 ? shown.map((child) => symbolOf(child, withMembers)) : undefined,
  };
}

const ICONS: ReadonlyMap<string, SymbolKind> = new Map([
  ["complexType", SymbolKind.Class],
  ["simpleType", SymbolKind.TypeParameter],
  ["enumeration", SymbolKind.EnumMember],
  ["element", SymbolKind.Field],
  ["attribute", SymbolKind.Property],
  ["group", SymbolKind.Array],
  ["attributeGroup", SymbolKind.Array],
  ["notation", SymbolKind.Constant],
  ["key", SymbolKind.Key],
  ["keyref", SymbolKind.Key],
  ["unique", SymbolKind.Key],
  ["message", SymbolKind.Struct],
  ["part", SymbolKind.Field],
  ["portType", SymbolKind.Interface],
  ["interface", SymbolKind.Interface],
  ["operation", SymbolKind.Method],
  ["fault", SymbolKind.Event],
  ["binding", SymbolKind.Class],
  ["service", SymbolKind.Module],
  ["port", SymbolKind.Object],
  ["endpoint", SymbolKind.Object],
]);
const LANGUAGES: readonly string[] = [NS.xs, NS.wsdl, NS.wsdl2];

export function iconOf({ localName, children }: XmlElement): SymbolKind {
  const isEnumeration =
    localName === "simpleType" &&
    children.some((step) => step.children.some((facet) => facet.localName === "enumeration"));
  return isEnumeration ? SymbolKind.Enum : (ICONS.get(localName) ?? SymbolKind.Object);
}

/** What a top-level element adds to the outline. */
export const entriesOf = memoised((declaration: XmlElement): readonly Entry[] => entriesAt(declaration, 0));

function entriesAt(node: XmlElement, depth: number): Entry[] {
  const { localName, namespace } = node;
  if (!LANGUAGES.includes(namespace) || localName === "annotation" || depth > MOST_DEPTH) return [];
  const children = node.children.flatMap((child) => entriesAt(child, depth + 1));
  const naming = attributeOf(node, localName === "enumeration" ? "value" : "name") ?? attributeOf(node, "ref");
  const written = naming?.value.trim() ?? "";
  const name = (naming?.localName === "ref" && splitName(written).localName) || written;
  if (!naming || name === "" || !ICONS.has(localName)) return children;
  const used = ["type", "element", "binding", "interface", "message"].map((one) => tokenOf(node, one)).find(Boolean);
  const detail = depth === 0 ? localName : (used ?? "");
  return [{ node, name, selection: tokenSpan(naming), kind: iconOf(node), detail, children }];
}
