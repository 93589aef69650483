import { memoised } from "../../symbols/memo";
import type { Declaration } from "../../symbols/model";
import type { Problem } from "../../xml/problem";
import { tokenSpans } from "../../xml/spans";
import { attributeOf, walk, type XmlAttribute } from "../../xml/tree";
import { quoted } from "../../xml/wording";
import { nearestName } from "../../xml/nearest";
import type { Wsdl } from "../model";
import { isPolicyName, policyIds, resolvePolicy } from "../policy/references";
import { wsdlProblem } from "../rules";
import { isAbsoluteUri } from "./reporting";

const NONE: readonly XmlAttribute[] = [];

const referencesIn = memoised(({ node: top }: Declaration): readonly XmlAttribute[] => {
  const found: XmlAttribute[] = [];
  walk(top, (node) => {
    const uri = isPolicyName(node, "PolicyReference") ? attributeOf(node, "URI") : undefined;
    if (uri) found.push(uri);
    for (const attribute of node.attributes) if (isPolicyName(attribute, "PolicyURIs")) found.push(attribute);
    return node.localName !== "documentation" && node.localName !== "types";
  });
  return found.length > 0 ? found : NONE;
});

/** A reference to another place than this contract is fine: servers keep well-known policies of their own. */
export function checkPolicyReferences({ node, declarations, symbols }: Wsdl, problems: Problem[]): void {
  // Nearly every reference is to a child of the root, and to know those takes no search of the document.
  const near = new Set<string>();
  const references: XmlAttribute[] = [];
  for (const declaration of declarations) {
    const id =
      isPolicyName(declaration.node, "Policy") &&
      declaration.node.attributes.find(({ localName }) => /^id$/i.test(localName));
    if (id) near.add(`#${id.value}`);
    for (const reference of referencesIn(declaration)) references.push(reference);
  }
  const documents = [
    ...new Set(symbols.modules.filter(({ kind }) => kind === "wsdl").map((module) => module.node.document)),
  ];
  const isIncomplete = symbols.modules.some(({ links }) =>
    links.some((link) => link.kind === "wsdl-import" && !link.target),
  );
  for (const { token, span } of references.filter(({ value }) => !near.has(value)).flatMap(tokenSpans)) {
    const isElsewhere = isAbsoluteUri(token) || token.indexOf("#") > 0 || token.includes("/");
    if (isIncomplete || isElsewhere || resolvePolicy(token, node.document, documents)) continue;
    const nearest = nearestName(
      token,
      documents.flatMap(policyIds).map((id) => `#${id}`),
    );
    const advice = nearest ? `Did you mean ${quoted(nearest)}?` : "Add the policy, or remove the reference.";
    const message = `No policy of this contract has the id ${quoted(token.replace("#", ""))}. ${advice}`;
    problems.push(wsdlProblem("unresolved-policy", span, message, { replacements: nearest ? [nearest] : undefined }));
  }
}
