// The values of a schema's own attributes, such as minOccurs and final.

import { nearestName } from "../../base/nearest";
import { listOf, quoted } from "../../base/wording";
import { isNCName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeNameSpan, nameSpan, tokenSpans, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { tokensOf, trimSpace } from "../../xml/white-space";
import { knownDatatype } from "../datatypes/builtins";
import { tryValue } from "../datatypes/values";
import { xsdProblem } from "../rules";
import type { Findings } from "./findings";
import { ATTRIBUTES_1_1, type Form, takesElsewhere } from "./grammar";

const BOOLEAN = ["true", "false", "1", "0"];
const FORM = ["qualified", "unqualified"];
const CHOICES = new Map([
  ...["nillable", "abstract", "mixed", "inheritable", "defaultAttributesApply", "appliesToEmpty"].map(
    (name) => [name, BOOLEAN] as const,
  ),
  ...["form", "elementFormDefault", "attributeFormDefault"].map((name) => [name, FORM] as const),
  ["use", ["optional", "required", "prohibited"]],
  ["processContents", ["strict", "lax", "skip"]],
  ["mode", ["interleave", "suffix", "none"]],
]);

/** The attributes of one element of a schema. Names that refer to components are checked where they are resolved. */
export function checkSettings(node: XmlElement, form: Form, findings: Findings): void {
  let meant: string | undefined;
  const { attributes } = node;
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as XmlAttribute;
    const { namespace, name } = attribute;
    if (form.attributes.has(name)) checkSetting(attribute, findings);
    else if (namespace === "" || namespace === NS.xs) meant = reportUnknown(attribute, form, findings) ?? meant;
    else if (name === "xml:lang" && !isA("language", attribute)) {
      const message = `${quoted(attribute.value)} is not a language tag. Write one such as "en" or "pt-BR".`;
      findings.problems.push(xsdProblem("ignored-attribute", valueSpan(attribute), message));
    }
  }
  for (let index = 0; index < form.required.length; index++) {
    const name = form.required[index] as string;
    if (attributeOf(node, name) || name === meant || (name !== "ref" && attributeOf(node, "ref"))) continue;
    const other = name === "name" && takesElsewhere(node.localName, "ref", findings.xsd) && form.attributes.has("form");
    const message = `<${node.name}> needs the attribute "${name}"${other ? ' or "ref"' : ""}.`;
    findings.problems.push(xsdProblem("schema-attribute", nameSpan(node), message));
  }
}

/** Returns the attribute that was most likely meant. */
function reportUnknown(
  attribute: XmlAttribute,
  form: Form,
  { problems, novelties, xsd }: Findings,
): string | undefined {
  const { owner, name } = attribute;
  const span = attributeNameSpan(attribute);
  if (xsd === "1.0" && ATTRIBUTES_1_1[owner.localName]?.includes(name)) return void novelties.push({ name, span });
  const lacking = form.required.find((required) => !attributeOf(owner, required));
  if (takesElsewhere(owner.localName, name, xsd)) {
    const isGlobal = ["schema", "redefine", "override"].includes(owner.parent?.localName ?? "");
    const where = isGlobal
      ? "at the top level"
      : form.attributes.has("ref")
        ? 'that has "ref"'
        : `inside <${owner.parent?.name}>`;
    const isSwapped = lacking !== undefined && (name === "ref" || name === "name");
    const message = `<${owner.name}> ${where} cannot have "${name}". ${isSwapped ? `It needs "${lacking}".` : "Remove it."}`;
    problems.push(xsdProblem(isSwapped ? "schema-attribute" : "ignored-attribute", span, message));
    return isSwapped ? lacking : undefined;
  }
  const free = [...form.attributes].filter((allowed) => !attributeOf(owner, allowed));
  const near = free.includes(attribute.localName) ? attribute.localName : nearestName(name, free);
  const advice = near ? `Did you mean "${near}"?` : "Remove it, or put it in a namespace of your own.";
  const message = `<${owner.name}> has no attribute "${name}". ${advice}`;
  problems.push(xsdProblem("schema-attribute", span, message, { replacements: near ? [near] : undefined }));
  return near;
}

function checkSetting(attribute: XmlAttribute, findings: Findings): void {
  const { owner, name, value } = attribute;
  switch (name) {
    case "type":
    case "value":
      return;
    case "name":
      if (isNCName(value) || isNCName(trimSpace(value))) return;
      return refuse(attribute, findings, "a name that starts with a letter or _ and has no spaces or colons");
    case "minOccurs":
    case "maxOccurs":
      if (value === "0" || value === "1" || (name === "maxOccurs" && trimSpace(value) === "unbounded")) return;
      if (isA("nonNegativeInteger", attribute)) return;
      if (name === "minOccurs") return refuse(attribute, findings, "a whole number, 0 or more");
      return refuse(attribute, findings, 'a whole number or "unbounded"', nearestName(value, ["unbounded"]));
    case "id":
      return void findings.ids.push(attribute);
    case "block":
    case "final":
    case "blockDefault":
    case "finalDefault":
      return checkMethods(attribute, findings);
    case "substitutionGroup":
      if (findings.xsd === "1.0" && tokensOf(value).length > 1)
        findings.novelties.push({ name: "several heads", span: valueSpan(attribute) });
      return;
    case "namespace":
      return owner.localName === "import" ? checkUri(attribute, findings) : checkNamespaces(attribute, findings);
    case "notNamespace":
      return checkNamespaces(attribute, findings);
    case "targetNamespace":
    case "schemaLocation":
    case "source":
    case "system":
      return checkUri(attribute, findings);
  }
  const isFacet = name === "fixed" && owner.localName !== "element" && owner.localName !== "attribute";
  const choices = isFacet ? BOOLEAN : CHOICES.get(name);
  if (!choices || choices.includes(trimSpace(value))) return;
  const words = choices === BOOLEAN ? BOOLEAN.slice(0, 2) : choices;
  refuse(attribute, findings, listOf(words.map((word) => `"${word}"`)), nearestName(value, words));
}

function refuse(attribute: XmlAttribute, { problems }: Findings, expected: string, meant?: string): void {
  const message = `${quoted(attribute.value)} is not a valid ${attribute.name}. Expected ${expected}.`;
  problems.push(
    xsdProblem("schema-value", valueSpan(attribute), message, { replacements: meant ? [meant] : undefined }),
  );
}

function isA(type: string, { value, owner }: XmlAttribute): boolean {
  return tryValue(knownDatatype(type), value, owner.scope) !== undefined;
}

function checkUri(attribute: XmlAttribute, { problems, xsd }: Findings): void {
  const { name, value } = attribute;
  if (trimSpace(value) === "" && (name === "namespace" || name === "targetNamespace")) {
    const message = `"${name}" cannot be empty. For no namespace, remove the attribute.`;
    problems.push(xsdProblem("schema-uri", attributeNameSpan(attribute), message));
  } else if (xsd === "1.0" && !isA("anyURI", attribute)) {
    const message = `${quoted(value)} is not a URI. Escape the characters that a URI cannot have, such as % as %25.`;
    problems.push(xsdProblem("schema-uri", valueSpan(attribute), message));
  }
}

function checkMethods(attribute: XmlAttribute, findings: Findings): void {
  const { localName, owner, value } = attribute;
  const allowed =
    owner.localName === "simpleType" && findings.xsd === "1.0" ? ["restriction"] : ["extension", "restriction"];
  if (localName === "finalDefault" || owner.localName === "simpleType") allowed.push("list", "union");
  if (localName.startsWith("block") && owner.localName !== "complexType") allowed.push("substitution");
  if (trimSpace(value) === "#all" || tokensOf(value).every((token) => allowed.includes(token))) return;
  refuse(
    attribute,
    findings,
    `"#all" alone, or a list of ${listOf(allowed, "and")}`,
    nearestName(value, [...allowed, "#all"]),
  );
}

const KEYWORDS = ["##any", "##other", "##local", "##targetNamespace"];

function checkNamespaces(attribute: XmlAttribute, { problems }: Findings): void {
  const tokens = tokenSpans(attribute);
  const isList = tokens.length > 1 || attribute.name === "notNamespace";
  for (const { token, span } of tokens) {
    const index = KEYWORDS.indexOf(token);
    if (index < 0 ? tryValue(knownDatatype("anyURI"), token, attribute.owner.scope) : index > 1 || !isList) continue;
    const near = index < 0 ? nearestName(token, KEYWORDS) : undefined;
    const message =
      index < 0
        ? `${quoted(token)} is not a namespace. Expected ${listOf(["a URI", ...KEYWORDS])}.`
        : `${token} cannot be part of a list. Write it alone, in "namespace".`;
    problems.push(xsdProblem("schema-value", span, message, { replacements: near ? [near] : undefined }));
  }
}
