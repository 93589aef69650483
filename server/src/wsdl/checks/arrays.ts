import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { NS } from "../../xml/namespaces";
import { attributeNameSpan, valueSpan } from "../../xml/spans";
import { valueOf } from "../../xml/tree";
import { gathering } from "../gathering";
import { wsdlProblem } from "../rules";
import { profileProblem } from "../ws-i/rules";

/** The SOAP-encoded arrays of one schema of a WSDL 1.1 contract (§2.2). */
export const arrayProblemsOf = gathering(({ references }) => {
  if (!references.some(isAboutArray)) return undefined;
  const problems: Problem[] = [];
  for (const reference of references) {
    if (reference.attribute.namespace === NS.wsdl) {
      checkArrayType(reference, references.some(mayBeArrayBase), problems);
    } else if (isArrayBase(reference)) {
      const message = 'SOAP-encoded arrays work only with use="encoded". Use an element with maxOccurs="unbounded".';
      problems.push(profileProblem("R2110", occurrenceOf(reference).span, message));
    }
  }
  return problems;
});

function isAboutArray(reference: Reference): boolean {
  return reference.attribute.namespace === NS.wsdl || isArrayBase(reference);
}

function isArrayBase({ slot, attribute }: Reference): boolean {
  return slot?.namespace === NS.soapenc && slot.localName === "Array" && attribute.name === "base";
}

/** A base that is misspelt has its error, and is no reason to speak of the array type. */
function mayBeArrayBase({ slot, attribute }: Reference): boolean {
  return attribute.localName === "base" && (!slot || slot.namespace === NS.soapenc);
}

function checkArrayType({ attribute, written }: Reference, isArray: boolean, problems: Problem[]): void {
  const { owner, name, value } = attribute;
  if (!/^(?:\s*\[[\d,\s]*\])+\s*$/.test(value.slice(value.indexOf(written) + written.length))) {
    const message = `${quoted(value)} is not an array type. Write the items' type and then brackets: "${written}[]".`;
    problems.push(wsdlProblem("array-type", valueSpan(attribute), message, { replacements: [`${written}[]`] }));
  } else if (!/(?:^|:)arrayType\s*$/.test(valueOf(owner, "ref") ?? "")) {
    const message = `"${name}" counts only beside ref="soapenc:arrayType". Add that, or remove it.`;
    problems.push(wsdlProblem("array-type", attributeNameSpan(attribute), message));
  } else if (!isArray) {
    const message = `"${name}" works only with use="encoded". Use an element with maxOccurs="unbounded".`;
    problems.push(profileProblem("R2111", attributeNameSpan(attribute), message));
  }
}
