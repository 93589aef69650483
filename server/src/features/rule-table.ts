import type { Rule } from "../base/problem";
import { requestRules } from "../requests/rules";
import { soapRules } from "../soap/rules";
import { pasteRules } from "../workspace/pasted/rules";
import { workspaceRules } from "../workspace/rules";
import { wsdlRules } from "../wsdl/rules";
import { profileRules } from "../wsdl/ws-i/rules";
import { xmlRules } from "../xml/rules";
import { xsdRules } from "../xsd/rules";

/** Every rule, under the headings of docs/rules.md, which is generated from this. */
export const RULE_GROUPS: readonly { readonly title: string; readonly rules: readonly Rule[] }[] = [
  { title: "XML", rules: [...xmlRules, ...pasteRules] },
  { title: "Imports and names", rules: workspaceRules },
  { title: "XML Schema", rules: xsdRules },
  { title: "WSDL", rules: wsdlRules },
  { title: "WS-I profiles", rules: profileRules },
  { title: "SOAP messages", rules: soapRules },
  { title: "Request files", rules: requestRules },
];

export const RULES: ReadonlyMap<string, Rule> = new Map(
  RULE_GROUPS.flatMap(({ rules }) => rules.map((rule) => [rule.code, rule] as const)),
);
