import { defineRules, type Rule, type Severity } from "../base/problem";
import { instanceRules } from "./validation/rules";

function row(severity: Severity, summary: string, clause: string): Omit<Rule, "code"> {
  return { severity, summary, clause: `XSD 1.0 ${clause}` };
}

// prettier-ignore
const { rules: schemaRules, problem } = defineRules({
  "schema-element": row("error", "A schema has an element or text that XSD does not allow there, or lacks an element.", "appendix A"),
  "schema-order": row("warning", "An annotation, import or include stands later than XSD allows.", "appendix A"),
  "schema-attribute": row("error", "An element of a schema has an attribute that XSD does not allow, or lacks one.", "appendix A"),
  "schema-value": row("error", "An attribute of a schema has a value that XSD does not allow.", "appendix A"),
  "ignored-attribute": row("warning", "An attribute of a schema is not allowed where it stands, and has no effect.", "appendix A, §3.3.3 src-element.2"),
  "schema-id": row("warning", "An id in a schema is malformed or used twice.", "appendix A"),
  "schema-uri": row("warning", "A namespace or location in a schema is empty or not a URI.", "appendix A"),
  "conflicting-settings": row("error", "A component has two settings that exclude each other.", "§3.2.3 src-attribute, §3.3.3 src-element, §3.14.3 src-simple-type"),
  "occurrence-range": row("error", "minOccurs is greater than maxOccurs.", "§3.9.6 p-props-correct.2"),
  "all-group": row("error", "An all-group is repeated, nested or extended, or holds what may repeat.", "§3.8.6 cos-all-limited"),
  "xsd-1.1": { severity: "information", strict: "error", summary: "A schema that is judged as XSD 1.0 uses 1.1 constructs, or a WSDL needs 1.1.", clause: "XSD 1.1 appendix G" },
  "xsd-1.1-schema": { severity: "information", summary: "vc:minVersion or one of its kin hides a whole schema from the version in use, so it is not checked.", clause: "XSD 1.1 §4.2.2" },
  "draft-schema": row("warning", "A contract uses the namespace or the syntax of a draft of XML Schema.", "§2.6; WS-I R2801"),
  "import-namespace": row("error", "An imported or included schema has another target namespace than it must.", "§4.2.3 src-import.3, §4.2.1 src-include.2"),
  "import-own-namespace": row("warning", "A schema imports its own target namespace.", "§4.2.3 src-import.1"),
  "invalid-redefine": row("error", "A redefinition does not build on what it replaces.", "§4.2.2 src-redefine"),
  "circular-definition": row("error", "A type, group or substitution group is defined in terms of itself.", "§3.4.6 ct-props-correct.3, §3.8.6 mg-props-correct.2"),
  "wrong-kind-of-type": row("error", "A type is used where its kind cannot be: a complex type for an attribute, a list as a list's item.", "§3.4.3 src-ct, §3.14.6 cos-st-restricts"),
  "any-simple-type-base": row("warning", "A type restricts xs:anySimpleType directly.", "§3.14.6 cos-st-restricts.1.1"),
  "final-type": row("error", "A type is derived in a way that its base forbids with final.", "§3.4.6 cos-ct-extends.1.1, §3.14.6 st-props-correct.3"),
  "invalid-extension": row("error", "An extension does not fit its base type's content.", "§3.4.6 cos-ct-extends.1.4"),
  "mixed-extension": row("warning", "Of a type and its extension, only one allows text between elements.", "§3.4.6 cos-ct-extends.1.4.3.2.2.1"),
  "invalid-restriction": row("error", "A restriction has attributes or a kind of content that its base type does not allow.", "§3.4.6 derivation-ok-restriction"),
  "particle-restriction": row("warning", "A restriction's elements do not map onto those of its base type.", "§3.9.6 cos-particle-restrict"),
  "invalid-facet": row("error", "A facet does not apply, has a wrong value, or contradicts another.", "part 2 §4.3"),
  "invalid-pattern": row("error", "A pattern is not an XSD regular expression.", "part 2 appendix F"),
  "pattern-escape": row("warning", "A pattern has a backslash before punctuation that XSD does not escape.", "part 2 appendix F"),
  "pattern-anchor": { ...row("warning", "A pattern has ^ or $ as an anchor, and XSD reads them as plain characters.", "part 2 appendix F"), strict: "warning" },
  "invalid-default": row("error", "A default or fixed value is not one that the type allows.", "§3.3.6 e-props-correct.2, §3.2.6 a-props-correct.2"),
  "id-constraint": row("warning", "An ID has a default or fixed value, or a type has two ID attributes.", "§3.2.6 a-props-correct.3, §3.4.6 ct-props-correct.5"),
  "invalid-notation": row("error", "A NOTATION type does not enumerate declared notations.", "part 2 §3.2.19 enumeration-required-notation"),
  "duplicate-attribute": row("error", "A type or an attribute group has two attributes of one name.", "§3.4.6 ct-props-correct.4"),
  "inexpressible-wildcard": row("warning", "Two attribute wildcards combine into one that XSD 1.0 cannot express.", "§3.10.6 cos-aw-union, cos-aw-intersect"),
  "invalid-substitution": row("error", "An element's type does not let it join its substitution group.", "§3.3.6 e-props-correct.4"),
  "inconsistent-elements": row("warning", "Two elements of one name in a content model have different types.", "§3.8.6 cos-element-consistent"),
  "ambiguous-content": row("warning", "A child element could match two particles of a content model.", "§3.8.6 cos-nonambig"),
  "invalid-xpath": row("error", "A selector or field is not in the subset of XPath that XSD allows.", "§3.11.6 c-selector-xpath, c-fields-xpaths"),
  "invalid-keyref": row("error", "A keyref refers to another keyref, or to a key with another number of fields.", "§3.11.6 c-props-correct"),
  "invalid-test": { severity: "error", summary: "The test of an assertion or an alternative is not valid XPath 2.0.", clause: "XSD 1.1 §3.13.6.2 xpath-valid" },
  "doubtful-test": { severity: "warning", strict: "warning", summary: "A test names an element or attribute that its context cannot have.", clause: "XSD 1.1 §3.13.4.1" },
  "invalid-alternative": { severity: "error", summary: "An alternative lacks a test, or its type is not derived from the element's.", clause: "XSD 1.1 §3.3.6.1 e-props-correct.7" },
  "unused-override": { severity: "warning", strict: "warning", summary: "A component in xs:override replaces nothing, so it is ignored.", clause: "XSD 1.1 §4.2.5" },
});

export const xsdProblem = problem;
export const xsdRules: readonly Rule[] = [...schemaRules, ...instanceRules];
