import type { LocationLink } from "vscode-languageserver";
import type { Position } from "../base/lines";
import { sourceOf, type Span, spanAt, touches } from "../base/spans";
import { currentFile } from "../requests/files";
import { definitionOf } from "../requests/variables/variables";
import { resolve } from "../symbols/table";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { isPolicyName, resolvePolicy } from "../wsdl/policy/references";
import { NS } from "../xml/namespaces";
import { elementSpan, nameSpan, tokenSpans } from "../xml/spans";
import { attributeOf, elementAt, type XmlElement } from "../xml/tree";
import { typeOf } from "../xsd/derivation";
import type { TypeDefinition } from "../xsd/model";
import { keywordAt } from "./occurrences/keywords";
import { type Component, tokenSpan } from "./occurrences/occurrence";
import { type Cursor, cursorAt } from "./occurrences/regions";
import { environmentsOf } from "./occurrences/requests";
import { capturesIn, type Variable, variableAt } from "./occurrences/variables";
import { spanRange } from "./ranges";

export async function definitionsAt(workspace: Workspace, file: TextFile, position: Position): Promise<LocationLink[]> {
  const cursor = await cursorAt(workspace, file, position);
  const { offset, region, component } = cursor;
  const variable = variableAt(file, offset);
  if (variable) return sourcesOf(workspace, variable);
  const occurrence = component ? cursor.occurrence : keywordAt(region, offset);
  const node = occurrence?.resolve()?.node;
  return occurrence && node ? [linkTo(node, occurrence.span)] : addressedAt(cursor);
}

/** From an element, an attribute or a part to its type, also an anonymous one. */
export async function typeDefinitionsAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
): Promise<LocationLink[]> {
  const { offset, region, occurrence, component } = await cursorAt(workspace, file, position);
  const element = region.xml && elementAt(region.xml, offset);
  const actual = element && touches(nameSpan(element), offset) ? region.typeOf?.(element) : undefined;
  const types = actual?.node?.namespace === NS.xs ? [actual] : component ? typesOf(component) : [];
  return types.flatMap(({ node }) => (node ? linkTo(node, occurrence?.span) : []));
}

export function typesOf(component: Component): TypeDefinition[] {
  switch (component.kind) {
    case "builtInType":
    case "simpleType":
    case "complexType":
      return [component];
    case "element":
    case "attribute":
      return [typeOf(component) ?? []].flat();
    case "part": {
      const content = component.element ? resolve(component.element) : component.type && resolve(component.type);
      return content ? typesOf(content) : [];
    }
    case "message":
      return component.parts.flatMap(typesOf);
    default:
      return [];
  }
}

/** Its definition and its captures in the file, and its place in each environment file that has it. */
async function sourcesOf(workspace: Workspace, { file, name, span }: Variable): Promise<LocationLink[]> {
  const words = [definitionOf(file, name, span.to), ...capturesIn(file)].flatMap((one) =>
    one?.name.text === name ? one.name : [],
  );
  const spans = words.map(({ start, end }) => spanAt(file, start, end));
  const values = (await environmentsOf(workspace, file.uri))?.values ?? [];
  for (const uri of new Set(values.filter((value) => value.name === name).map((value) => value.uri))) {
    const json = await currentFile(workspace, uri);
    const keys = [...(json?.text.matchAll(/"([^"\r\n]*)"\s*:/g) ?? [])].filter(([, key = ""]) =>
      `.${name}`.endsWith(`.${key}`),
    );
    if (json) spans.push(...keys.map(({ 1: key = "", index }) => spanAt(json, index + 1, index + 1 + key.length)));
  }
  return spans.map((target) => ({
    originSelectionRange: spanRange(span),
    targetUri: sourceOf(target).uri,
    targetRange: spanRange(target),
    targetSelectionRange: spanRange(target),
  }));
}

/** What an import or a policy reference leads to. */
function addressedAt({ offset, region: { xml, contract } }: Cursor): LocationLink[] {
  const element = xml && elementAt(xml, offset);
  const attribute = element?.attributes.find((candidate) => touches(tokenSpan(candidate), offset));
  if (!xml || !contract || !element || !attribute) return [];
  if (isPolicyName(element, "PolicyReference") || isPolicyName(attribute, "PolicyURIs")) {
    const { token = "", span } = tokenSpans(attribute).find((item) => touches(item.span, offset)) ?? {};
    const policy = resolvePolicy(token, xml, contract.documents);
    return policy ? [linkTo(policy, span)] : [];
  }
  const { modules } = contract.symbols;
  const link = modules.flatMap(({ links }) => links).find(({ node }) => node === element);
  if (!link) return [];
  const answering = modules.filter(
    ({ kind, targetNamespace }) => kind === "schema" && targetNamespace === link.namespace?.value.trim(),
  );
  return (link.target ? [link.target] : answering).map(({ node }) =>
    linkTo(node, tokenSpan(attribute), nameSpan(node)),
  );
}

/** By default it selects the element's `name`, or its tag where it has none. */
export function linkTo(node: XmlElement, origin?: Span, selection = selectionOf(node)): LocationLink {
  return {
    originSelectionRange: origin && spanRange(origin),
    targetUri: node.document.uri,
    targetRange: spanRange(elementSpan(node)),
    targetSelectionRange: spanRange(selection),
  };
}

function selectionOf(node: XmlElement): Span {
  const name = attributeOf(node, "name");
  return name ? tokenSpan(name) : nameSpan(node);
}
