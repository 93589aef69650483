// What is wrong with the tests of assertions and alternatives, before any document is seen.

import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import type { Range } from "../../base/source";
import type { Span } from "../../base/spans";
import { describeNamespace } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { prefixOf } from "../../xml/scopes";
import { attributeNameSpan, valuePartSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute } from "../../xml/tree";
import { xsdProblem } from "../rules";
import { type Expression, partsOf } from "../typed-xpath/syntax";
import { Malformed } from "../typed-xpath/tokens";
import { fits, hostsOf, type Reach, reachesIn, type TestOwner } from "./test-names";
import { readTest } from "./tests";

export function checkTests(owner: TestOwner, problems: Problem[]): void {
  for (const host of hostsOf(owner)) {
    const test = readTest(host, owner.schema);
    const attribute = attributeOf(host, "test");
    if (!test || !attribute) continue;
    if (test instanceof Malformed) {
      const replacements = test.replacement ? [test.replacement] : undefined;
      problems.push(xsdProblem("invalid-test", spanIn(attribute, test.range), test.message, { replacements }));
      continue;
    }
    const blind = blindSpotIn(test.expression, host.localName, true);
    if (blind) problems.push(xsdProblem("doubtful-test", spanIn(attribute, blind.range), blind.message));
    if (owner.kind === "element") continue;
    for (const reach of reachesIn(test.expression, owner, host)) {
      const problem = problemOf(reach, attribute);
      if (problem) problems.push(problem);
    }
  }
}

function spanIn(attribute: XmlAttribute, { start, end }: Range): Span {
  return start === end ? attributeNameSpan(attribute) : valuePartSpan(attribute, start, end);
}

/** The first part that looks where this kind of test cannot see. `isAtTop` is false where a path has moved the focus. */
function blindSpotIn(part: Expression, host: string, isAtTop: boolean): { range: Range; message: string } | undefined {
  const found = (message: string): { range: Range; message: string } => ({ range: part, message });
  if (part.kind === "root")
    return found('A test sees only its own element, so a path from "/" always fails. Start it with "." or a name.');
  if (part.kind === "call" && /^(?:doc|collection)$/.test(part.name))
    return found("A test cannot read other documents. Write the values into it.");
  if (isAtTop && host === "assertion" && (part.kind === "context" || part.kind === "step"))
    return found("The assertion of a simple type has no element to look at. Write $value.");
  if (isAtTop && part.kind === "step") {
    if (/^(?:parent|ancestor|preceding|following)(?:-sibling)?$/.test(part.axis))
      return found(
        `A test sees nothing outside its own element. ${host === "assert" ? "Move it to the type of the parent." : 'Make the attribute inheritable="true", and write @name.'}`,
      );
    if (host === "alternative" && (part.axis === "child" || part.axis === "descendant"))
      return found("The test of an alternative sees only attributes. Write @name, or use an assertion.");
  }
  for (const [index, inner] of partsOf(part).entries()) {
    const moves = part.kind === "step" || ((part.kind === "path" || part.kind === "filter") && index > 0);
    const blind = blindSpotIn(inner, host, isAtTop && !moves);
    if (blind) return blind;
  }
  return undefined;
}

function problemOf({ step, candidates, isOpen }: Reach, attribute: XmlAttribute): Problem | undefined {
  const { localName, namespace } = step.test;
  if (isOpen || !step.name || localName === undefined || namespace === NS.xsi) return undefined;
  if (candidates.some(({ name }) => fits(step, name))) return undefined;
  const span = spanIn(attribute, step.name);
  const kind = step.axis === "attribute" ? "attribute" : "element";
  const namesake = candidates.find(({ name }) => name.localName === localName)?.name;
  const near = namesake
    ? localName
    : nearestName(
        localName,
        candidates.map(({ name }) => name.localName),
      );
  const meant = namesake ?? candidates.find(({ name }) => name.localName === near)?.name;
  const prefix = meant && meant.namespace !== namespace ? prefixOf(attribute.owner.scope, meant.namespace) : undefined;
  const written = attribute.value.slice(step.name.start, step.name.end);
  const replacement = prefix
    ? `${prefix}:${near}`
    : meant?.namespace === namespace
      ? written.slice(0, -localName.length) + near
      : undefined;
  const details = { replacements: replacement ? [replacement] : undefined };
  if (!namesake) {
    const advice = replacement ? `Did you mean "${replacement}"?` : "Correct the name, or declare it.";
    return xsdProblem(
      "doubtful-test",
      span,
      `There can be no ${kind} "${localName}" here, so this finds nothing. ${advice}`,
      details,
    );
  }
  const advice = replacement
    ? `Write "${replacement}".`
    : namesake.namespace === ""
      ? `Write "*:${localName}".`
      : kind === "element"
        ? 'Add xpathDefaultNamespace="##targetNamespace", or a prefix.'
        : "Give it a prefix.";
  const message = `The ${kind} "${localName}" is in ${describeNamespace(namesake.namespace)}, and this looks for it in ${describeNamespace(namespace ?? "")}. ${advice}`;
  return xsdProblem("doubtful-test", span, message, details);
}
