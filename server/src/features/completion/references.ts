import { CompletionItemKind } from "vscode-languageserver";
import type { Module, SymbolKind, Symbols } from "../../symbols/model";
import { localNameOf } from "../../symbols/reader";
import { fileNameOf } from "../../workspace/uris";
import { type QName, splitName } from "../../xml/names";
import { customaryPrefix, NS } from "../../xml/namespaces";
import { namespaceOf, namespacesInScope } from "../../xml/scopes";
import type { XmlAttribute, XmlElement } from "../../xml/tree";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { isSimple } from "../../xsd/derivation";
import type { TypeDefinition } from "../../xsd/model";
import { importEdits } from "../edits/imports";
import { type Naming, referenceTo } from "../edits/prefixes";
import { documentationFor } from "./documentation";
import { type Candidate, matcherFor, MOST_SUGGESTIONS } from "./suggestions";

type Component = Symbols[SymbolKind];

const KINDS_IN_SCHEMA = new Map<string, SymbolKind>([
  ["type", "type"],
  ["base", "type"],
  ["itemType", "type"],
  ["memberTypes", "type"],
  ["arrayType", "type"],
  ["substitutionGroup", "element"],
  ["refer", "identityConstraint"],
  ["defaultAttributes", "attributeGroup"],
]);
const KINDS_IN_WSDL = new Map<string, SymbolKind>([
  ["type", "type"],
  ["element", "element"],
  ["message", "message"],
  ["binding", "binding"],
  ["interface", "portType"],
  ["extends", "portType"],
]);
const REFERABLE: readonly SymbolKind[] = ["element", "attribute", "group", "attributeGroup"];

/** The kind of symbol that an attribute of a contract names. Its value may well be empty still. */
export function kindNamedBy({ owner, localName, namespace }: XmlAttribute): SymbolKind | undefined {
  if (namespace !== "" && localName !== "arrayType") return undefined;
  if (owner.namespace === NS.xs) {
    if (localName === "ref" && /^(?:key|keyref|unique)$/.test(owner.localName)) return "identityConstraint";
    return localName === "ref" ? REFERABLE.find((kind) => kind === owner.localName) : KINDS_IN_SCHEMA.get(localName);
  }
  if (localName === "type" && owner.localName === "binding")
    return owner.namespace === NS.wsdl ? "portType" : undefined;
  const holders: readonly string[] = [NS.wsdl, NS.wsdl2, NS.soap, NS.soap12, NS.wsoap, NS.whttp];
  return holders.includes(owner.namespace) ? KINDS_IN_WSDL.get(localName) : undefined;
}

const USUAL_TYPES = [
  "string",
  "int",
  "boolean",
  "decimal",
  "dateTime",
  "date",
  "long",
  "double",
  "base64Binary",
  "anyURI",
];
const RANKS = { namesake: 0, usual: 10, own: 30, imported: 31, builtIn: 32, vocabulary: 33, neighbour: 34 } as const;

/** The names of a kind that fit an attribute: the contract's, the built-in ones, and those that an import would bring. */
export function referenceCandidates(
  kind: SymbolKind,
  attribute: XmlAttribute,
  typed: string,
  from: Module,
  neighbours: readonly Module[],
): Candidate[] {
  const { owner } = attribute;
  const { symbols } = from;
  const { prefix, localName } = splitName(typed);
  const matches = matcherFor(localName);
  const bound = prefix === "" ? undefined : namespaceOf(owner.scope, prefix);
  const only = bound ?? Object.values(NS).find((namespace) => customaryPrefix(namespace) === prefix);
  const fits = filterFor(attribute);
  const namesakes = namesakesOf(owner);
  const candidates: Candidate[] = [];

  const add = (component: Component, name: QName, rank: number, home?: Module): void => {
    if ((only !== undefined && name.namespace !== only) || !fits(component)) return;
    if (candidates.length <= MOST_SUGGESTIONS || matches(name.localName)) offer(component, name, rank, home);
  };
  const offer = (component: Component, name: QName, rank: number, home: Module | undefined): void => {
    const naming = (): Naming | undefined => {
      if (bound === undefined) return referenceTo(name, owner, from, home);
      const edits = importEdits(from, name.namespace, home);
      return edits && { text: `${prefix}:${name.localName}`, edits };
    };
    const closeness = home ? namesakes.indexOf(name.localName.toLowerCase()) : -1;
    candidates.push({
      name: name.localName,
      rank: closeness < 0 || rank === RANKS.neighbour ? rank : RANKS.namesake + closeness,
      suggest: () => {
        const { text, edits } = naming() ?? {};
        const uri = home?.node.document.uri;
        const detail = uri && uri !== owner.document.uri ? fileNameOf(uri) : undefined;
        return text
          ? { label: text, kind: iconOf(component), edits, detail, documentation: documentationFor(component) }
          : undefined;
      },
    });
  };

  for (const { component, name, declaration } of symbols.all(kind)) {
    const { module } = declaration;
    add(component, name, name.namespace === from.targetNamespace ? RANKS.own : RANKS.imported, module);
  }
  for (const namespace of vocabulariesFor(kind, owner, only)) {
    for (const component of symbols.builtIns.all(kind, namespace)) {
      const { name } = component;
      const usual = namespace === NS.xs ? USUAL_TYPES.indexOf(name?.localName ?? "") : -1;
      const rank = usual >= 0 ? RANKS.usual + usual : namespace === NS.xs ? RANKS.builtIn : RANKS.vocabulary;
      if (name) add(component, name, rank);
    }
  }
  for (const neighbour of neighbours) {
    for (const { component, name } of neighbour.symbols.all(kind)) add(component, name, RANKS.neighbour, neighbour);
  }
  return candidates;
}

/** These describe contracts, so a contract has their prefixes without wanting their components. */
const OF_CONTRACTS: readonly string[] = [
  NS.xs,
  NS.xsi,
  NS.wsdl,
  NS.wsdl2,
  NS.soap,
  NS.soap12,
  NS.http,
  NS.mime,
  NS.wsoap,
  NS.whttp,
];

function vocabulariesFor(kind: SymbolKind, place: XmlElement, only: string | undefined): string[] {
  if (only !== undefined) return [only];
  if (kind !== "type" && place.namespace !== NS.xs) return [];
  const declared = [...new Set(namespacesInScope(place.scope).values())].filter(
    (namespace) => !OF_CONTRACTS.includes(namespace),
  );
  return kind === "type" ? [NS.xs, ...declared] : declared;
}

function filterFor({ owner, localName }: XmlAttribute): (component: Component) => boolean {
  const context = owner.parent?.localName;
  const holder = context === "simpleType" ? owner.parent : owner.parent?.parent;
  const hasSimpleContent = (type: TypeDefinition): boolean => type.kind === "complexType" && type.simpleContent;
  const types =
    (fits: (type: TypeDefinition) => boolean) =>
    (component: Component): boolean =>
      fits(component as TypeDefinition);
  // Only a redefinition is derived from its own name.
  const isOther = ({ node }: TypeDefinition): boolean => node !== holder || holder?.parent?.localName === "redefine";

  if (localName === "substitutionGroup") return ({ node }) => node !== owner;
  if (localName === "refer") return ({ kind }) => kind !== "keyref";
  if (localName === "extends") return ({ node }) => node !== owner;
  if (owner.localName === "attribute" && localName === "type") return types(isSimple);
  if (context === "simpleType") return types((type) => isSimple(type) && isOther(type));
  if (context === "complexContent") {
    return types((type) => type === ANY_TYPE || (type.kind === "complexType" && !type.simpleContent && isOther(type)));
  }
  if (context !== "simpleContent") return () => true;
  return types(
    (type) => isOther(type) && (hasSimpleContent(type) || (owner.localName === "extension" && isSimple(type))),
  );
}

/** In lower case, the names that convention suggests: `OrderType` for `order`, `getOrderResponse` for an output. */
function namesakesOf(owner: XmlElement): string[] {
  const own = localNameOf(owner).toLowerCase();
  const outer = owner.parent ? localNameOf(owner.parent).toLowerCase() : "";
  const after = (stem: string, ...endings: string[]): string[] => endings.map((ending) => stem + ending);
  switch (owner.localName) {
    case "input":
      return after(outer, "request", "", "input", "in", "soapin", "requestmessage");
    case "output":
      return after(outer, "response", "output", "out", "soapout", "responsemessage");
    case "part":
      return [outer, outer.replace(/(?:request)?(?:message|soapin)?$/, ""), outer.replace(/soapout$/, "response"), own];
    case "binding":
      return after(own.replace(/(?:soap(?:1[12])?)?(?:binding)?$/, ""), "porttype", "", "interface");
    case "port":
    case "endpoint":
      return after(own.replace(/(?:port|endpoint)$/, ""), "binding", "");
    default:
      return after(own, "type", "", "_type", "message");
  }
}

function iconOf({ kind }: Component): CompletionItemKind {
  if (kind === "complexType") return CompletionItemKind.Class;
  if (kind === "simpleType" || kind === "builtInType") return CompletionItemKind.TypeParameter;
  if (kind === "element") return CompletionItemKind.Property;
  if (kind === "attribute") return CompletionItemKind.Field;
  return kind === "portType" || kind === "binding" ? CompletionItemKind.Interface : CompletionItemKind.Struct;
}
