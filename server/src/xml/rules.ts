import { defineRules } from "../base/problem";

export const { rules: xmlRules, problem: xmlProblem } = defineRules({
  "ill-formed-xml": { severity: "error", summary: "The text is not well-formed XML.", clause: "XML 1.0 §2.1" },
  "undeclared-prefix": {
    severity: "error",
    summary: "A name has a prefix that no xmlns attribute declares.",
    clause: "Namespaces in XML §5",
  },
  "external-entity": {
    severity: "error",
    summary: "An entity's text is in another file. External entities are never read.",
    clause: "XML 1.0 §4.2.2",
  },
  "wrong-encoding": {
    severity: "warning",
    summary: "The bytes are not in the encoding that the document names.",
    clause: "XML 1.0 §4.3.3",
  },
  "limit-exceeded": { severity: "error", summary: "The input is past one of the documented limits." },
});
