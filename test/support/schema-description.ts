import { nameKey } from "../../server/src/xml/names";
import { NS } from "../../server/src/xml/namespaces";
import { resolveName } from "../../server/src/xml/scopes";
import { valueOf } from "../../server/src/xml/tree";
import { isForVersion } from "../../server/src/xsd/syntax";

const DEFAULTS = { minOccurs: "1", maxOccurs: "1", use: "optional", mixed: "false", processContents: "strict" };
const QNAMES = new Set(["type", "ref", "base", "itemType", "memberTypes", "substitutionGroup", "refer"]);
const ORDERED = new Set(["sequence", "union"]);

/** What a schema says to XSD 1.0 of each global component, as text that is the same however the schema is laid out. */
export function describeSchema(schema) {
  const description = { blockDefault: valueOf(schema, "blockDefault") ?? "" };
  for (const component of schema.children) {
    const name = valueOf(component, "name");
    if (name && isForVersion(component, "1.0"))
      description[`${component.localName} ${name}`] = describe(component, schema);
  }
  return description;
}

function describe(node, schema) {
  const facts = node.attributes.filter((attribute) => matters(attribute)).map((attribute) => fact(attribute));
  if (/^(element|attribute)$/.test(node.localName) && node.parent !== schema && valueOf(node, "name")) {
    facts.push(valueOf(schema, `${node.localName}FormDefault`) ?? "unqualified");
  }
  const children = node.children.filter((child) => !saysNothing(child)).map((child) => describe(child, schema));
  if (!ORDERED.has(node.localName)) children.sort();
  return `${node.localName}(${[...facts.sort(), ...children].join(" ")})`;
}

function matters({ owner, namespace, localName, value }) {
  if (namespace !== "" || localName === "id" || DEFAULTS[localName] === value) return false;
  if (localName === "type" && valueOf(owner, "use") === "prohibited") return false;
  return !(localName === "namespace" && value === "##any");
}

function fact({ owner, localName, value }) {
  const expand = (written) => nameKey(resolveName(owner.scope, written));
  if (QNAMES.has(localName)) return `${localName}=${value.trim().split(/\s+/).map(expand)}`;
  if (localName === "xpath") return `xpath=${value.replace(/\w+:\w+/g, expand)}`;
  const isQNameValue = owner.localName === "enumeration" && /(^|:)QName$/.test(valueOf(owner.parent, "base"));
  return `${localName}=${isQNameValue ? expand(value) : value}`;
}

function saysNothing(node) {
  if (node.namespace !== NS.xs || node.localName === "annotation" || !isForVersion(node, "1.0")) return true;
  return node.localName === "sequence" && node.children.length === 0;
}
