import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { indexIn, textIn } from "../../base/revisions";
import { quoted } from "../../base/wording";
import { tokenSpans } from "../../xml/spans";
import { attributeOf, walk, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { gathering } from "../gathering";
import type { Wsdl } from "../model";
import { isPolicyName, policyIds, resolvePolicy } from "../policy/references";
import { wsdlProblem } from "../rules";
import { isAbsoluteUri } from "./reporting";

/** A search of the text is many times quicker than a walk, and most declarations have nothing. */
function mayHaveReference({ document, start, end }: XmlElement): boolean {
  for (let at = indexIn(document, "Policy", start, end); at >= 0; at = indexIn(document, "Policy", at + 1, end)) {
    if (/^Policy(?:Reference|URIs)/.test(textIn(document, at, at + "PolicyReference".length))) return true;
  }
  return false;
}

const referencesIn = gathering(({ node: top }) => {
  if (top.localName === "types" || !mayHaveReference(top)) return undefined;
  const found: XmlAttribute[] = [];
  walk(top, (node) => {
    const uri = isPolicyName(node, "PolicyReference") ? attributeOf(node, "URI") : undefined;
    if (uri) found.push(uri);
    for (const attribute of node.attributes) if (isPolicyName(attribute, "PolicyURIs")) found.push(attribute);
    return node.localName !== "documentation";
  });
  return found;
});

const topLevelIdsIn = gathering(({ node }) =>
  isPolicyName(node, "Policy")
    ? node.attributes.filter(({ localName }) => /^id$/i.test(localName)).map(({ value }) => `#${value}`)
    : undefined,
);

/** A reference to another place than this contract is fine: servers keep well-known policies of their own. */
export function checkPolicyReferences(wsdl: Wsdl, problems: Problem[]): void {
  const { node, symbols } = wsdl;
  const references = referencesIn(wsdl);
  if (references.length === 0) return;
  // Nearly every reference is to a child of the root, and to know those takes no search of the document.
  const near = new Set(topLevelIdsIn(wsdl));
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
