import { CompletionItemKind } from "vscode-languageserver";
import type { Module } from "../../symbols/model";
import { builtInSymbols } from "../../workspace/built-ins";
import { escapeAttribute } from "../../xml/escape";
import { NS } from "../../xml/namespaces";
import { choosePrefix } from "../../xml/prefixes";
import { namespacesInScope, prefixOf } from "../../xml/scopes";
import { valueOf } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { isForVersion } from "../../xsd/syntax";
import type { InAttributeName } from "../cursor";
import { attributeCandidates } from "./attributes";
import { isCompletable, vocabularyTypeOf } from "./contract-elements";
import { extensionAttributesOf } from "./extensions";
import { type Candidate, candidateOf } from "./suggestions";

/** By what an element has, those that it cannot have too (XSD 1.0 §3.2.3 and §3.3.3, WSDL 1.1 §2.3). */
const EXCLUDES = new Map([
  ["name", ["ref"]],
  ["ref", ["name", "type", "nillable", "form", "block"]],
  ["type", ["ref", "element"]],
  ["element", ["type"]],
  ["default", ["fixed"]],
  ["fixed", ["default"]],
]);
const BY_USE = ["name", "ref", "type", "element", "base", "use", "minOccurs", "maxOccurs", "nillable"];
const RANKS = { required: 0, listed: 1, other: 50, id: 60, extension: 70, declaration: 80 } as const;

export function contractAttributesAt(cursor: InAttributeName, module: Module | undefined): Candidate[] {
  const { element, own } = cursor;
  const type = vocabularyTypeOf(element);
  const excluded = element.attributes.flatMap((attribute) =>
    attribute === own ? [] : (EXCLUDES.get(attribute.name) ?? []),
  );
  const declared = [...(type ? attributesOf(type).uses.values() : [])]
    .filter(({ written }) => isForVersion(written.node, module?.symbols.xsd ?? "1.0"))
    .filter(({ name, required }) => required || !excluded.includes(name.localName))
    .map((use) => {
      const place = BY_USE.indexOf(use.name.localName);
      const isRare = use.name.localName === "id" || use.name.namespace !== "";
      const usual = isRare ? RANKS.id : place < 0 ? RANKS.other : RANKS.listed + place;
      return {
        ...use,
        rank: use.required ? RANKS.required : usual,
        continues: isCompletable(use.name.localName, element.parent),
      };
    });
  const extensions = extensionAttributesOf(element).flatMap((name) => {
    const declaration = builtInSymbols.lookup("attribute", name);
    return declaration ? { declaration, rank: RANKS.extension } : [];
  });
  const declarations = module?.node === element && !cursor.hasValue ? namespaceDeclarations(module) : [];
  return [...attributeCandidates(cursor, [...declared, ...extensions]), ...declarations];
}

/** For the namespaces that a module is likely to name, and has no prefix for. */
function namespaceDeclarations({ node, kind, links }: Module): Candidate[] {
  const own = valueOf(node, "targetNamespace");
  const usual = kind === "schema" ? [] : node.namespace === NS.wsdl ? [NS.soap, NS.soap12] : [NS.wsoap, NS.whttp];
  return [own, ...links.map(({ namespace }) => namespace?.value), NS.xs, ...usual].flatMap((namespace) => {
    if (!namespace || prefixOf(node.scope, namespace)) return [];
    const label = `xmlns:${choosePrefix(namespace, namespacesInScope(node.scope), namespace === own ? "tns" : undefined)}`;
    const text = `${label}="${escapeAttribute(namespace)}"`;
    return candidateOf({ label, kind: CompletionItemKind.Module, text, detail: namespace }, RANKS.declaration);
  });
}
