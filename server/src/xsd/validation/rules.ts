import { defineRules, type Rule } from "../../base/problem";

function error(summary: string, clause: string): Omit<Rule, "code"> {
  return { severity: "error", summary, clause: `XSD 1.0 ${clause}` };
}

/** What can be wrong with a document, given its schema. */
// prettier-ignore
export const { rules: instanceRules, problem: instanceProblem } = defineRules({
  "undeclared-element": error("An element needs a global declaration, and the schema has none.", "§3.3.4 cvc-elt.1"),
  "unexpected-element": error("The parent's type does not allow this child here.", "§3.4.4 cvc-complex-type.2.4"),
  "misplaced-element": error("A child is out of the order that the parent's type sets.", "§3.4.4 cvc-complex-type.2.4"),
  "missing-element": error("A required child is not there.", "§3.4.4 cvc-complex-type.2.4"),
  "wrong-namespace": error("An element or attribute has the right name in the wrong namespace.", "§3.9.4 cvc-particle"),
  "unexpected-text": error("An element has text that its type does not allow.", "§3.4.4 cvc-complex-type.2.3"),
  "unexpected-attribute": error("The element's type does not allow this attribute.", "§3.4.4 cvc-complex-type.3.2"),
  "missing-attribute": error("A required attribute is not there.", "§3.4.4 cvc-complex-type.4"),
  "invalid-value": error("A value is not one that its type allows.", "part 2 §4.1.4 cvc-datatype-valid"),
  "fixed-value": error("A value differs from the one that the schema fixes.", "§3.3.4 cvc-elt.5.2.2, §3.5.4 cvc-au"),
  "abstract-element": error("An abstract element is used in place of a member of its group.", "§3.3.4 cvc-elt.2"),
  "abstract-type": error("An element has an abstract type, and no xsi:type names another.", "§3.4.4 cvc-complex-type.1"),
  "invalid-xsi-type": error("xsi:type names no type, or one that cannot stand here.", "§3.3.4 cvc-elt.4"),
  "invalid-nil": error("xsi:nil is on an element that is not nillable, or that has content.", "§3.3.4 cvc-elt.3"),
  "duplicate-id": error("An ID is used twice, or an element has two.", "§3.3.4 cvc-id.2"),
  "unknown-id": error("An IDREF names an ID that the document does not have.", "§3.3.4 cvc-id.1"),
  "duplicate-key": error("Two elements have the same value under an xs:key or xs:unique.", "§3.11.4 cvc-identity-constraint.4"),
  "invalid-key-field": error("A field of an identity constraint does not give one simple value.", "§3.11.4 cvc-identity-constraint.3"),
  "unknown-key": error("A value under an xs:keyref matches no key.", "§3.11.4 cvc-identity-constraint.4.3"),
  "failed-assertion": { severity: "error", summary: "An element or a value does not pass an assertion of its type.", clause: "XSD 1.1 §3.13.4.1 cvc-assertion" },
  "no-alternative": { severity: "error", summary: "An element's attributes select the type xs:error, which nothing fits.", clause: "XSD 1.1 §3.12.4, §3.16.7.3" },
  "inconsistent-type": { severity: "error", summary: "A wildcard takes an element with another type than its namesake in the content model has.", clause: "XSD 1.1 §3.4.4.2 cvc-complex-type.5" },
});
