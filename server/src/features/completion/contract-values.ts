import type { Module } from "../../symbols/model";
import { builtInSymbols } from "../../workspace/built-ins";
import { ownNamespaceOf } from "../../workspace/modules";
import { VOCABULARIES } from "../../workspace/vocabularies";
import { customaryPrefix, NS } from "../../xml/namespaces";
import { namespacesInScope, resolveName } from "../../xml/scopes";
import { valueOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { typeOf } from "../../xsd/derivation";
import { attributeDeclarationOf } from "../../xsd/governing";
import type { TypeDefinition } from "../../xsd/model";
import { SOAP_OVER_HTTP, vocabularyTypeOf } from "./contract-elements";
import type { Candidate } from "./suggestions";
import { constants, valueCandidates } from "./values";

const PATTERNS = ["in-out", "in-only", "robust-in-only"].map((name) => `${NS.wsdl2}/${name}`);
const METHODS = ["POST", "GET", "PUT", "DELETE"];
const MEDIA_TYPES = ["application/octet-stream", "text/xml", "application/pdf", "image/*"];

/** The values that specifications give attributes whose schemas leave them open. By attribute, or element@attribute. */
const WELL_KNOWN = new Map<string, readonly string[]>([
  ["minOccurs", ["0", "1"]],
  ["transport", [SOAP_OVER_HTTP]],
  ["encodingStyle", [NS.soapenc, NS.enc]],
  ["verb", METHODS],
  ["method", METHODS],
  ["methodDefault", METHODS],
  ["operation@pattern", PATTERNS],
  ["binding@type", [NS.wsoap, NS.whttp]],
  ["binding@version", ["1.2", "1.1"]],
  ["protocol", ["http://www.w3.org/2003/05/soap/bindings/HTTP/", "http://www.w3.org/2006/01/soap11/bindings/HTTP/"]],
  ["messageLabel", ["In", "Out"]],
  ["content@type", MEDIA_TYPES],
  ["expectedContentTypes", MEDIA_TYPES],
]);

/** The type that the built-in vocabularies give an attribute of a contract. */
export function vocabularyTypeOfAttribute(attribute: XmlAttribute): TypeDefinition | undefined {
  const type = vocabularyTypeOf(attribute.owner);
  const declaration = type && attributeDeclarationOf(attribute, type, builtInSymbols);
  return declaration && typeOf(declaration);
}

/** The values of an attribute that names no component. */
export function contractValuesOf(attribute: XmlAttribute, module: Module | undefined): Candidate[] {
  const { owner, localName, name } = attribute;
  if (attribute.namespace === NS.xmlns) return namespacesFor(attribute, module);
  if (name === "URI" && owner.localName === "PolicyReference") return constants(policyIdsIn(owner));
  const known = WELL_KNOWN.get(`${owner.localName}@${localName}`) ?? WELL_KNOWN.get(localName) ?? [];
  const enumerated = valueCandidates(module && constrainedType(attribute, module), owner);
  const declared = valueCandidates(vocabularyTypeOfAttribute(attribute), owner);
  const isTarget = name === "targetNamespace" || (name === "namespace" && owner.namespace !== NS.xs);
  const own = isTarget
    ? [...namespacesInScope(owner.scope).values()].filter((namespace) => namespace && !customaryPrefix(namespace))
    : [];
  return [...enumerated, ...(declared.length > 0 ? declared : constants(known)), ...constants(own)];
}

/** The type of which a `default`, a `fixed` or an enumeration in a restriction is a value. */
function constrainedType({ owner, name }: XmlAttribute, { symbols }: Module): TypeDefinition | undefined {
  if (owner.namespace !== NS.xs) return undefined;
  const isEnumeration = name === "value" && owner.localName === "enumeration";
  if (!isEnumeration && name !== "default" && name !== "fixed") return undefined;
  const written = isEnumeration ? owner.parent && valueOf(owner.parent, "base") : valueOf(owner, "type");
  const type = resolveName(owner.scope, written ?? "");
  return type && symbols.lookup("type", type);
}

function namespacesFor({ localName: prefix }: XmlAttribute, module: Module | undefined): Candidate[] {
  const builtIn = VOCABULARIES.map(({ namespace }) => namespace).filter((namespace) => namespace !== NS.xml);
  const customary = prefix === "xsd" ? [NS.xs] : builtIn.filter((namespace) => customaryPrefix(namespace) === prefix);
  const modules = module ? [module, ...module.symbols.modules] : [];
  const own = modules.map(({ targetNamespace }) => targetNamespace).filter((namespace) => namespace !== "");
  return constants([...customary, ...own, ...builtIn]);
}

/** For the `namespace` of an import: that of the document at its location first. */
export function importableNamespaces(node: XmlElement, module: Module, neighbours: readonly Module[]): Candidate[] {
  const located = module.links.find((link) => link.node === node)?.document?.root;
  const imported = module.links.flatMap((link) => (link.node === node ? [] : (link.namespace?.value ?? [])));
  const isSchemas = node.namespace === NS.xs;
  const others = [...module.symbols.modules, ...neighbours].filter(({ kind }) => (kind === "schema") === isSchemas);
  const declared = [...namespacesInScope(node.scope).values()].filter((namespace) => !customaryPrefix(namespace));
  const builtIn = isSchemas ? VOCABULARIES.map(({ namespace }) => namespace) : [];
  const taken = new Set([
    "",
    NS.xs,
    NS.xsi,
    ...imported,
    ...(isSchemas && module.kind === "schema" ? [module.targetNamespace] : []),
  ]);
  const rest = [...others.map(({ targetNamespace }) => targetNamespace), ...declared, ...builtIn];
  return constants(
    [...(located ? [ownNamespaceOf(located)] : []), ...rest].filter((namespace) => !taken.has(namespace)),
  );
}

function policyIdsIn({ document }: XmlElement): string[] {
  return (document.root?.children ?? []).flatMap((policy) => {
    const id = policy.localName === "Policy" && (valueOf(policy, "Id", NS.wsu) ?? valueOf(policy, "id", NS.xml));
    return id ? `#${id}` : [];
  });
}
