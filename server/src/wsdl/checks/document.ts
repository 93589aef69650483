import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { Link } from "../../symbols/model";
import { describeNamespace } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, isNamed, UNBOUND, type XmlElement } from "../../xml/tree";
import type { Wsdl } from "../model";
import { isMisplacedSchema } from "../read-wsdl";
import { wsdlProblem } from "../rules";
import { profileProblem } from "../ws-i/rules";
import { checkAttributes } from "./attributes";
import { ROOT_FORMS } from "./grammar";
import { isAbsoluteUri, tagBeside } from "./reporting";
import { checkText } from "./structure";

/** The root element, its imports, what stands in `types`, and the order of its children. */
export function checkDocument(wsdl: Wsdl, problems: Problem[]): void {
  const { node, targetNamespace } = wsdl;
  checkAttributes(node, ROOT_FORMS[wsdl.version], problems);
  checkText(node, wsdl, problems);
  const written = attributeOf(node, "targetNamespace");
  if (written && !isAbsoluteUri(targetNamespace)) {
    const message = `The target namespace ${quoted(targetNamespace)} is not an absolute URI. Start it with a scheme, such as "urn:".`;
    problems.push(wsdlProblem("irregular-wsdl", valueSpan(written), message));
  }
  if (node.namespace === NS.wsdl2006) {
    const message = `This is a draft of WSDL 2.0, which today's tools refuse. Change the namespace "${NS.wsdl2006}" to "${NS.wsdl2}".`;
    problems.push(wsdlProblem("draft-wsdl", nameSpan(node), message));
  }
  for (const link of wsdl.links) checkLink(link, wsdl, problems);
  checkOrder(wsdl, problems);
}

function checkLink({ kind, node, namespace, location, target }: Link, wsdl: Wsdl, problems: Problem[]): void {
  const stated = kind === "wsdl-include" ? wsdl.targetNamespace : namespace?.value.trim();
  const span = namespace ? valueSpan(namespace) : location ? valueSpan(location) : nameSpan(node);
  if (kind !== "import" && location?.value.trim() === "") {
    const message = "The location is empty. Name the file to import (WS-I R2007).";
    problems.push(wsdlProblem("irregular-wsdl", valueSpan(location), message));
  } else if (target?.kind === "wsdl" && (target as Wsdl).version !== wsdl.version && location) {
    const message = `That is WSDL ${(target as Wsdl).version}, and this is WSDL ${wsdl.version}. Convert one of them.`;
    problems.push(wsdlProblem("irregular-wsdl", valueSpan(location), message));
  } else if (target && stated !== undefined && stated !== target.targetNamespace) {
    const found = target.targetNamespace;
    const advice =
      kind === "wsdl-include" ? "Use import for another namespace." : `Write namespace="${found}" (WS-I R2005).`;
    const message = `That document is for ${describeNamespace(found)}, not for ${describeNamespace(stated)}. ${advice}`;
    problems.push(wsdlProblem("wsdl-import-namespace", span, message, { replacements: namespace && [found] }));
  } else if (wsdl.version === "1.1" && kind === "wsdl-import" && stated !== undefined && !isAbsoluteUri(stated)) {
    problems.push(profileProblem("R2803", span, `The namespace ${quoted(stated)} is relative. Use an absolute URI.`));
  }
  if (kind === "wsdl-import" && wsdl.version === "1.1" && target?.kind === "schema") {
    const message = `<${node.name}> is for WSDL, and this is a schema. Import it from a schema in ${tagBeside(node, "types")} (R2002).`;
    problems.push(profileProblem("R2001", nameSpan(node), message));
  }
}

function checkOrder(wsdl: Wsdl, problems: Problem[]): void {
  let types: XmlElement | undefined;
  let component: XmlElement | undefined;
  const late = (number: "R2022" | "R2023", child: XmlElement, before: XmlElement): void => {
    const message = `<${child.name}> is out of order. Move it before the first <${before.name}>.`;
    const span = nameSpan(child);
    problems.push(
      wsdl.version === "1.1" ? profileProblem(number, span, message) : wsdlProblem("irregular-wsdl", span, message),
    );
  };
  let first: XmlElement | undefined;
  for (const child of wsdl.node.children) {
    const { localName } = child;
    if (child.namespace !== wsdl.node.namespace || localName === "documentation") continue;
    if (localName === "import" || localName === "include") {
      if (first) late("R2022", child, first);
      continue;
    }
    first ??= child;
    if (localName !== "types") {
      component ??= child;
      continue;
    }
    if (types) {
      const message = `There is already a <${child.name}>, and some tools read only one. Move these schemas into it.`;
      problems.push(wsdlProblem("irregular-wsdl", nameSpan(child), message));
    } else if (component) {
      late("R2023", child, component);
    }
    types = child;
    checkText(child, wsdl, problems);
    for (const inner of child.children) problems.push(...[problemInTypes(inner, wsdl) ?? []].flat());
  }
}

function problemInTypes(node: XmlElement, wsdl: Wsdl): Problem | undefined {
  const { namespace, localName, name } = node;
  const span = nameSpan(node);
  if (isNamed(node, NS.xs, "schema") || localName === "documentation" || namespace === UNBOUND) return undefined;
  if (namespace === NS.xs) {
    if (localName === "annotation" || (localName === "import" && wsdl.version === "2.0")) return undefined;
    const message = `<${name}> cannot stand directly in the types. Put it in ${tagBeside(node, "schema")}`;
    return localName === "import"
      ? wsdlProblem("irregular-wsdl", span, `${message} (WS-I R2003).`)
      : wsdlProblem("wsdl-element", span, `${message}.`);
  }
  if (isMisplacedSchema(node)) {
    const message = `<${name}> is in ${describeNamespace(namespace)}, so it is not read as a schema. Put it in "${NS.xs}" (WS-I R2801).`;
    return wsdlProblem("wsdl-element", span, message);
  }
  if (namespace === wsdl.node.namespace) {
    return wsdlProblem("wsdl-element", span, `<${name}> is not allowed in the types, which hold schemas. Move it out.`);
  }
  const message = `<${name}> is not XML Schema 1.0, and few tools read anything else. Describe the types with a schema.`;
  return wsdl.version === "1.1" ? profileProblem("R2801", span, message) : undefined;
}
