import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { isNCName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeNameSpan, nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { trimSpace } from "../../xml/white-space";
import { wsdlProblem } from "../rules";
import type { Form } from "./grammar";
import { adviceFor, listNames } from "./reporting";

const CHOICES = new Map([
  ["use", ["literal", "encoded"]],
  ["style", ["document", "rpc"]],
]);

export function checkAttributes(node: XmlElement, form: Form, problems: Problem[]): void {
  /** Attributes that are absent because their names are misspelt. */
  let meant: string[] | undefined;
  const { attributes } = node;
  const { required, expected } = form;
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as XmlAttribute;
    if (attribute.namespace !== "" && attribute.namespace !== node.namespace) continue;
    if (form.attributes.has(attribute.name)) checkValue(attribute, form, problems);
    else if (attribute.localName !== "required") (meant ??= []).push(reportUnknown(attribute, form, problems));
  }
  for (let index = 0; index < required.length; index++) {
    const name = required[index] as string;
    if (!attributeOf(node, name) && !meant?.includes(name)) problems.push(missing("wsdl-attribute", node, name));
  }
  for (let index = 0; index < expected.length; index++) {
    const name = expected[index] as string;
    if (!attributeOf(node, name) && !meant?.includes(name)) problems.push(missing("irregular-wsdl", node, name));
  }
  if (form.label === "part" && !meant) checkPartKind(node, problems);
}

function missing(code: "wsdl-attribute" | "irregular-wsdl", node: XmlElement, name: string): Problem {
  const example = name === "transport" ? "http://schemas.xmlsoap.org/soap/http" : "…";
  return wsdlProblem(code, nameSpan(node), `<${node.name}> has no "${name}". Add ${name}="${example}".`);
}

/** Gives the attribute that was probably meant, or "". */
function reportUnknown(attribute: XmlAttribute, form: Form, problems: Problem[]): string {
  const { owner, localName, name } = attribute;
  const absent = [...form.attributes].filter((known) => !attributeOf(owner, known));
  const nearest = absent.includes(localName) ? localName : nearestName(localName, absent);
  const isUntyped = form.label === "part" && absent.includes("element") && absent.includes("type");
  const isNeeded = isUntyped || (nearest !== undefined && form.required.includes(nearest));
  const known = form.attributes.size > 0 ? `It takes ${listNames([...form.attributes])}.` : "Remove it.";
  const message = `<${owner.name}> has no attribute "${name}". ${nearest ? `Did you mean "${nearest}"?` : known}`;
  const replacements = nearest === undefined ? undefined : [nearest];
  problems.push(
    wsdlProblem(isNeeded ? "wsdl-attribute" : "ignored-wsdl", attributeNameSpan(attribute), message, { replacements }),
  );
  return nearest ?? "";
}

function checkValue(attribute: XmlAttribute, form: Form, problems: Problem[]): void {
  const { name } = attribute;
  if (name === "name") return form.namespaces.length === 0 ? checkName(attribute, form, problems) : undefined;
  const choices = form.namespaces.length > 0 ? CHOICES.get(name) : undefined;
  if (!choices || choices.includes(trimSpace(attribute.value))) return;
  const { replacements = choices } = adviceFor(trimSpace(attribute.value), choices, "");
  const message = `${quoted(attribute.value)} is not a ${name}. Write ${listNames(choices, "or")}.`;
  problems.push(wsdlProblem("wsdl-attribute", valueSpan(attribute), message, { replacements }));
}

function checkName(attribute: XmlAttribute, form: Form, problems: Problem[]): void {
  const name = trimSpace(attribute.value);
  if (isNCName(name)) return;
  const span = valueSpan(attribute);
  if (name === "") {
    const code = form.required.includes("name") ? "wsdl-attribute" : "irregular-wsdl";
    problems.push(wsdlProblem(code, span, `The name of this <${attribute.owner.name}> is empty. Give it one.`));
  } else {
    const message = `${quoted(name)} is not an XML name. Start with a letter, and use only letters, digits, ".", "-" and "_".`;
    problems.push(wsdlProblem("irregular-wsdl", span, message));
  }
}

/** WSDL 1.1 §2.3 lets another type system bring an attribute of its own. */
function checkPartKind(node: XmlElement, problems: Problem[]): void {
  const element = attributeOf(node, "element");
  const type = attributeOf(node, "type");
  if (element && type) {
    const message = 'This part has both "element" and "type", and can have only one. Remove one (WS-I R2306).';
    problems.push(wsdlProblem("element-and-type", attributeNameSpan(type), message));
  } else if (!element && !type && node.attributes.every(({ namespace }) => namespace === "" || namespace === NS.xml)) {
    const message = 'This part does not say what it holds. Add element="…", or type="…" for rpc style.';
    problems.push(wsdlProblem("wsdl-attribute", nameSpan(node), message));
  }
}
