import type { SymbolTable } from "../../symbols/table";
import { builtInSymbols, keywordSymbols } from "../../workspace/built-ins";
import { element, type ElementDraft, text, verbatim } from "../../xml/draft";
import { type QName, qname, sameName } from "../../xml/names";
import { customaryPrefix, NS } from "../../xml/namespaces";
import { resolveName } from "../../xml/scopes";
import { valueOf, type XmlElement } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { contentModelOf } from "../../xsd/content-model/model";
import { applicableFacets, FACET_NAMES } from "../../xsd/datatypes/facet-constraints";
import { typeOf } from "../../xsd/derivation";
import { governingOf } from "../../xsd/governing";
import type { ElementDeclaration, TypeDefinition } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { isForVersion } from "../../xsd/syntax";
import type { InContent } from "../cursor";
import { documentationFor } from "./documentation";
import { allowedAt, type ElementChoice } from "./elements";
import { extensionsIn, lineageOf } from "./extensions";
import { LAST_STOP, stop } from "./template";

/** How often authors write them, where several fit. Any others come after these. */
const BY_USE = (
  "sequence element complexType simpleType attribute restriction extension enumeration complexContent simpleContent " +
  "choice message part operation input output portType interface binding service port endpoint"
).split(" ");
const RANKS = { required: 0, extension: 1, repeated: 2, listed: 3, other: 100, prose: 200 } as const;
const PROSE = ["annotation", "documentation", "appinfo"];

export const SOAP_OVER_HTTP = "http://schemas.xmlsoap.org/soap/http";

/** The attributes that an element is written with besides the required ones, each with its usual value. */
const USUAL: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "xs:schema": { targetNamespace: "", elementFormDefault: "qualified" },
  "xs:import": { namespace: "", schemaLocation: "" },
  "xs:element": { name: "", type: "" },
  "xs:attribute": { name: "", type: "" },
  "xs:restriction": { base: "" },
  "xs:alternative": { test: "", type: "" },
  "xs:list": { itemType: "" },
  "xs:union": { memberTypes: "" },
  "wsdl:definitions": { targetNamespace: "" },
  "wsdl:part": { name: "parameters", element: "" },
  "soap:binding": { style: "document", transport: SOAP_OVER_HTTP },
  "soap:operation": { soapAction: "" },
  "soap:body": { use: "literal" },
  "soap:header": { message: "", part: "", use: "literal" },
  "soap:headerfault": { message: "", part: "", use: "literal" },
  "soap:fault": { name: "", use: "literal" },
  "mime:content": { part: "", type: "" },
  "wsp:PolicyReference": { URI: "#" },
  "wsdl2:import": { namespace: "", location: "" },
  "wsdl2:binding": { name: "", interface: "", type: NS.wsoap },
  "wsdl2:endpoint": { name: "", binding: "", address: "" },
};

const INVENTED = [
  "id",
  "value",
  "version",
  "source",
  "xpath",
  "default",
  "fixed",
  "targetNamespace",
  "soapAction",
  "location",
  "address",
];

/** They may have children, but seldom do. */
const USUALLY_EMPTY = ["xs:element", "xs:attribute", "xs:alternative", "xs:list", "xs:union", "soap:header"];
/** They hold extensions only, so their content models do not show that they are never empty. */
const USUALLY_FILLED = ["wsdl:types", "wsdl2:types", "wsdl:port", "mime:part", "wsp:Policy", "xs:annotation"];

/** The type that the built-in vocabularies give an element of a contract. */
export function vocabularyTypeOf(node: XmlElement): TypeDefinition | undefined {
  const lineage = lineageOf(node);
  const root = lineage.findLast(({ namespace, localName }) => namespace === NS.xs && localName === "schema");
  return governingOf(node, root ?? lineage[0] ?? node, undefined, keywordSymbols()).type;
}

export function contractElementsAt(cursor: InContent, symbols: SymbolTable): ElementChoice[] {
  const { parent, own, index } = cursor;
  if (!parent) return rootsOf(cursor);
  const type = vocabularyTypeOf(parent);
  const model = type && contentModelOf(type);
  const previous = parent.children[index - 1];
  const facets = facetsIn(parent, symbols);
  const hasTypes = parent.children.some((child) => child !== own && child.localName === "types");

  const declared = (model ? allowedAt(model, parent, cursor) : []).flatMap(({ leaf, particle, required }) => {
    if (leaf.kind !== "element" || (particle.node && !isForVersion(particle.node, symbols.xsd))) return [];
    const { localName } = leaf.name;
    if (localName === "types" && hasTypes) return [];
    if (facets && (FACET_NAMES as readonly string[]).includes(localName) && !facets.includes(localName)) return [];
    const isRepeated = previous !== undefined && sameName(previous, leaf.name);
    const place = BY_USE.indexOf(localName);
    const usual = PROSE.includes(localName) ? RANKS.prose : place < 0 ? RANKS.other : RANKS.listed + place;
    const rank = isRepeated ? RANKS.repeated : required ? RANKS.required + usual / 1000 : usual;
    return choicesOf(leaf, parent, localName === "appinfo" ? rank + 1 : rank);
  });
  const extensions = extensionsIn(parent, symbols, own).flatMap((name) => {
    const declaration = builtInSymbols.lookup("element", name);
    const isCore = [NS.xs, NS.soap, NS.soap12, NS.http].some((namespace) => namespace === name.namespace);
    return declaration ? choicesOf(declaration, parent, isCore ? RANKS.extension : RANKS.other) : [];
  });
  return [...declared, ...extensions];
}

function rootsOf({ document, own }: InContent): ElementChoice[] {
  if (document.root !== own) return [];
  const roots = [qname(NS.wsdl, "definitions"), qname(NS.wsdl2, "description"), qname(NS.xs, "schema")];
  return roots.slice(/\.xsd$/i.test(document.uri) ? -1 : 0).flatMap((name) => {
    const declaration = builtInSymbols.lookup("element", name);
    return declaration ? choicesOf(declaration, undefined, 0) : [];
  });
}

/** The facets that the base of a restriction can take. Undefined where that is not known. */
function facetsIn(restriction: XmlElement, symbols: SymbolTable): readonly string[] | undefined {
  const name =
    restriction.localName === "restriction" && resolveName(restriction.scope, valueOf(restriction, "base") ?? "");
  const base = name ? symbols.lookup("type", name) : undefined;
  const datatype = base && datatypeOf(base);
  return datatype && [...applicableFacets(datatype, symbols.xsd)];
}

/** A local element or attribute may be declared or referred to. */
function choicesOf(declaration: ElementDeclaration, parent: XmlElement | undefined, rank: number): ElementChoice[] {
  const { name } = declaration;
  const type = typeOf(declaration);
  const uses = type ? [...attributesOf(type).uses.values()] : [];
  const key = keyOf(name);
  const attributes: Record<string, string> = { ...USUAL[key] };
  for (const use of uses) if (use.required) attributes[use.name.localName] ??= "";
  if (key === "soap:fault" && parent) attributes.name = valueOf(parent, "name") ?? "";

  const choice = (written: Readonly<Record<string, string>>, detail?: string): ElementChoice => ({
    name,
    rank,
    detail,
    draft: () => draftOf(declaration, parent, written),
    documentation: documentationFor(declaration),
    continues: Object.entries(written)
      .slice(0, 1)
      .some(([first, value]) => value === "" && isCompletable(first, parent)),
  });
  const mayRefer = USUAL[key] && uses.some((use) => use.name.localName === "ref");
  return mayRefer ? [choice(attributes), choice({ ref: "" }, "ref")] : [choice(attributes)];
}

/** Whether a list should open for an attribute's value. Names are the author's to invent, except inside a binding. */
export function isCompletable(attribute: string, parent: XmlElement | undefined): boolean {
  if (attribute === "name") return parent !== undefined && lineageOf(parent)[1]?.localName === "binding";
  return !INVENTED.includes(attribute);
}

function draftOf(
  declaration: ElementDeclaration,
  parent: XmlElement | undefined,
  attributes: Readonly<Record<string, string>>,
): ElementDraft {
  const { name } = declaration;
  const key = keyOf(name);
  const stops = Object.fromEntries(Object.entries(attributes).map(([attribute, value]) => [attribute, stop(value)]));
  const type = typeOf(declaration);
  if (name.localName === "documentation" || name.localName === "appinfo" || (type && datatypeOf(type))) {
    return element(name, stops, [text(LAST_STOP)]);
  }
  const inner = (type && contentModelOf(type)?.elements) ?? [];
  const isBoundMessage = name.namespace === NS.wsdl && parent?.parent?.localName === "binding";
  const isFilled =
    isBoundMessage ||
    USUALLY_FILLED.includes(key) ||
    (!USUALLY_EMPTY.includes(key) && inner.some((child) => !PROSE.includes(child.name.localName)));
  return element(name, stops, isFilled ? [verbatim(LAST_STOP)] : []);
}

function keyOf({ namespace, localName }: QName): string {
  return `${namespace === NS.soap12 ? "soap" : customaryPrefix(namespace)}:${localName}`;
}
