import { defineRules } from "../base/problem";

const IN_SCHEMA = "XSD 1.0 §3.15.3 src-resolve";

export const { rules: workspaceRules, problem: workspaceProblem } = defineRules({
  "unreadable-file": { severity: "error", summary: "A file, or the configuration that applies to it, cannot be read." },
  "not-a-contract": { severity: "error", summary: "A document is not the WSDL or schema that it is used as." },
  "browser-copy": { severity: "error", summary: "A contract was copied from a browser's tree view." },
  "import-not-found": { severity: "error", summary: "An import or include leads to no document." },
  "import-letter-case": {
    severity: "warning",
    strict: "warning",
    summary: "A location differs from its file's name in letter case, which fails on Linux.",
  },
  "import-not-downloaded": {
    severity: "error",
    summary: "An import names a URL that is not built in, in a catalog or in the cache.",
  },
  "schema-hint": {
    severity: "warning",
    strict: "warning",
    summary: "xsi:schemaLocation leads to no schema for a namespace other than the root's.",
    clause: "XSD 1.0 §4.3.2",
  },
  "no-schema": {
    severity: "information",
    summary: "A file given to `castile check` was not validated, for want of a schema or a contract.",
  },
  "missing-import": {
    severity: "warning",
    summary: "A schema uses a known namespace without importing it.",
    clause: "XSD 1.0 §3.15.3 src-resolve.4",
  },
  "stack-type": {
    severity: "warning",
    summary: "A type is one that Axis, PHP or gSOAP knows and no schema defines, such as `apachesoap:Map`.",
    clause: IN_SCHEMA,
  },
  "encoded-struct": {
    severity: "warning",
    summary: "An all-group is extended or holds what repeats, in a contract that uses SOAP encoding.",
    clause: "XSD 1.0 §3.8.6 cos-all-limited",
  },
  "invalid-reference": { severity: "error", summary: "A value that must name a component is not a QName." },
  "unresolved-type": { severity: "error", summary: "No type has this name.", clause: IN_SCHEMA },
  "unresolved-element": { severity: "error", summary: "No global element has this name.", clause: IN_SCHEMA },
  "unresolved-attribute": { severity: "error", summary: "No global attribute has this name.", clause: IN_SCHEMA },
  "unresolved-group": { severity: "error", summary: "No group has this name.", clause: IN_SCHEMA },
  "unresolved-attribute-group": { severity: "error", summary: "No attribute group has this name.", clause: IN_SCHEMA },
  "unresolved-key": { severity: "error", summary: "No key or unique constraint has this name.", clause: IN_SCHEMA },
  "unresolved-message": { severity: "error", summary: "No message has this name.", clause: "WSDL 1.1 §2.4" },
  "unresolved-port-type": {
    severity: "error",
    summary: "No port type or interface has this name.",
    clause: "WSDL 1.1 §2.5",
  },
  "unresolved-binding": { severity: "error", summary: "No binding has this name.", clause: "WSDL 1.1 §2.6" },
  "duplicate-name": {
    severity: "error",
    summary: "Two components of one kind have the same name.",
    clause: "XSD 1.0 §3.15.6 sch-props-correct.2; WSDL 1.1 §2.1.1",
  },
  "duplicate-copy": {
    severity: "off",
    strict: "error",
    summary: "Two documents hold the same declaration, as where a standard schema was copied twice.",
    clause: "XSD 1.0 §3.15.6 sch-props-correct.2",
  },
});
