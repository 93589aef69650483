import type { Problem } from "../../base/problem";
import { memoised } from "../../symbols/memo";
import type { Declaration, Module } from "../../symbols/model";
import { isWsdl } from "../../wsdl/read-wsdl";
import { nameSpan } from "../../xml/spans";
import type { XmlDocument } from "../../xml/tree";
import { findingsOf10 } from "../../xsd/check-schema";
import { type Findings, noFindings } from "../../xsd/checks/findings";
import { type Form, formOf } from "../../xsd/checks/grammar";
import { checkSettings } from "../../xsd/checks/settings";
import { xsdProblem } from "../../xsd/rules";
import { isForVersion } from "../../xsd/syntax";

type Need = Findings["novelties"][number];

/** Tells a WSDL, once, that its schemas cannot be read as XSD 1.0. What `vc:` hides from 1.0 does not count. */
export function checkNeedFor11({ root }: XmlDocument, modules: readonly Module[], problems: Problem[]): void {
  if (!root || !isWsdl(root)) return;
  const need = modules.flatMap((module) => (module.kind === "schema" && needOf(module)) || [])[0];
  if (!need) return;
  const isHere = need.span.anchor.document === root.document;
  const message = `This contract needs XSD 1.1 (${need.name}), and most SOAP stacks read only 1.0. Make sure that those of its users can read it, or hide the 1.1 parts from them with vc:minVersion="1.1".`;
  const related = isHere ? undefined : [{ span: need.span, message: "This is XSD 1.1." }];
  const problem = xsdProblem("xsd-1.1", isHere ? need.span : nameSpan(root), message, { related });
  problems.push({ ...problem, rule: { ...problem.rule, strict: "information" } });
}

function needOf({ node, declarations }: Module): Need | undefined {
  if (!isForVersion(node, "1.0")) return { name: "vc:minVersion", span: nameSpan(node) };
  const findings = noFindings("1.0");
  checkSettings(node, formOf("schema", "", false, "1.0") as Form, findings);
  return findings.novelties[0] ?? declarations.map(needOfDeclaration).find(Boolean);
}

const needOfDeclaration = memoised((declaration: Declaration): Need | undefined => {
  const { novelties, relaxed } = findingsOf10(declaration);
  return novelties[0] ?? (relaxed[0] && { name: "a wider xs:all", span: relaxed[0].span });
});
