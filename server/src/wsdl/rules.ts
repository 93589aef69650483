import { defineRules } from "../base/problem";

const GRAMMAR = "WSDL 1.1 §2.1; WSDL 2.0 §2.1.2; WS-I R2028, R2029";

export const { rules: wsdlRules, problem: wsdlProblem } = defineRules({
  "wsdl-element": { severity: "error", summary: "An element is unknown, misplaced or missing.", clause: GRAMMAR },
  "wsdl-attribute": {
    severity: "error",
    summary: "An attribute is missing, or its value has no meaning.",
    clause: GRAMMAR,
  },
  "ignored-wsdl": {
    severity: "warning",
    summary: "An attribute, a text or an extension stands where tools pass over it.",
    clause: `${GRAMMAR}, R2003, R2749`,
  },
  "irregular-wsdl": {
    severity: "warning",
    summary: "A name, a namespace or an omission that the grammar forbids and most tools accept.",
    clause: `${GRAMMAR}, R2007, R2701`,
  },
  "wsdl-import-namespace": {
    severity: "warning",
    summary: "An import or include leads to a document with another target namespace.",
    clause: "WSDL 1.1 §2.1.1; WSDL 2.0 §4; WS-I R2005",
  },
  "draft-wsdl": {
    severity: "warning",
    summary: "The document is written in a draft of WSDL 2.0.",
    clause: "WSDL 2.0 §1.4.3",
  },
  "duplicate-member": {
    severity: "error",
    summary: "Two parts, operations or ports in one declaration have the same name.",
    clause: "WSDL 1.1 §2.3, §2.4.5, §2.6; WSDL 2.0 §2.2.1",
  },
  "repeated-name": {
    severity: "warning",
    summary: "A fault, an input, an output, a bound operation or a port repeats a name that must be unique.",
    clause: "WSDL 1.1 §2.4.5, §2.5, §2.6",
  },
  "element-and-type": { severity: "error", summary: "A part has both an element and a type.", clause: "WS-I R2306" },
  "unresolved-operation": {
    severity: "error",
    summary: "A binding has an operation that its port type lacks.",
    clause: "WSDL 1.1 §2.5; WSDL 2.0 §2.9; WS-I R2718",
  },
  "unresolved-fault": {
    severity: "error",
    summary: "No fault has this name.",
    clause: "WSDL 1.1 §2.5; WSDL 2.0 §2.6, §2.8",
  },
  "unresolved-part": {
    severity: "error",
    summary: "A body, a header or an attachment names a part that its message lacks.",
    clause: "WSDL 1.1 §3.5, §3.7, §5.3; WS-I R2903, R2904",
  },
  "parameter-order": {
    severity: "warning",
    summary: "A parameter order names a part that the operation lacks, or names one twice.",
    clause: "WSDL 1.1 §2.4.6",
  },
  "unbound-operation": {
    severity: "warning",
    summary: "A binding leaves out an operation of its port type.",
    clause: "WSDL 1.1 §2.5; WS-I R2718",
  },
  "binding-mismatch": {
    severity: "warning",
    summary: "A bound operation's input, output or faults, or an HTTP binding's parts, are not the port type's.",
    clause: "WSDL 1.1 §2.5; WSDL 2.0 §2.10, §2.11",
  },
  "binding-protocol": {
    severity: "warning",
    summary: "A binding, or a piece of it, does not say how it goes on the wire.",
    clause: "WSDL 1.1 §2.5, §3.3, §3.5, §4.5; WS-I R2901",
  },
  "mixed-protocols": {
    severity: "warning",
    summary: "A binding or a port mixes SOAP 1.1, SOAP 1.2 and plain HTTP.",
    clause: "WSDL 1.1 §2.5",
  },
  "unfit-parts": {
    severity: "warning",
    summary: "A message's parts do not fit the style or the use that they are bound with.",
    clause: "WSDL 1.1 §3.5, §3.6, §4.7",
  },
  "ambiguous-operations": {
    severity: "warning",
    summary: "Two operations have the same body and the same action, so a server cannot tell them apart.",
    clause: "WS-I R2710",
  },
  "port-address": { severity: "warning", summary: "A port has no address.", clause: "WSDL 1.1 §3.8, §4.3" },
  "array-type": {
    severity: "warning",
    summary: "A wsdl:arrayType is malformed or misplaced.",
    clause: "WSDL 1.1 §2.2",
  },
  "unresolved-policy": {
    severity: "warning",
    summary: "A policy reference leads to no policy of the contract.",
    clause: "WS-Policy 1.5 §4.3.5",
  },
  "addressing-action": {
    severity: "warning",
    summary: "A WS-Addressing action is no absolute URI, or differs from the SOAP action.",
    clause: "WS-Addressing 1.0 Metadata §4.4.1; SOAP Binding §2.4, §4.2",
  },
  "circular-interface": { severity: "error", summary: "An interface extends itself.", clause: "WSDL 2.0 §2.2.1" },
  "interface-mismatch": {
    severity: "error",
    summary: "An endpoint's binding is for another interface than its service.",
    clause: "WSDL 2.0 §2.13.1",
  },
  "message-pattern": {
    severity: "error",
    summary: "An operation's messages or faults do not fit its exchange pattern.",
    clause: "WSDL 2.0 §2.5.1, §2.6.1",
  },
  unreferenced: { severity: "hint", summary: "Nothing in the contract uses a declaration.", fades: true },
});
