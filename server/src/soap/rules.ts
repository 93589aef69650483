import { defineRules } from "../base/problem";

export const { rules: soapRules, problem: soapProblem } = defineRules({
  "not-an-envelope": { severity: "error", summary: "The message is not a SOAP envelope.", clause: "SOAP 1.1 §4" },
  "invalid-envelope": {
    severity: "error",
    summary: "The envelope breaks a rule of its SOAP version.",
    clause: "SOAP 1.1 §3, §4; SOAP 1.2 part 1 §5",
  },
  "irregular-envelope": {
    severity: "warning",
    summary: "The envelope breaks a rule of its SOAP version that most stacks let pass.",
    clause: "SOAP 1.1 §4; SOAP 1.2 part 1 §5",
  },
  "wrong-soap-version": { severity: "error", summary: "The envelope is not of the binding's SOAP version." },
  "unknown-operation": { severity: "error", summary: "The body belongs to no operation of the contract." },
  "irregular-rpc": {
    severity: "warning",
    summary: "An rpc message departs from its binding in a way that most stacks let pass.",
    clause: "WS-I Basic Profile R2301, R2729, R2735",
  },
  "stack-habit": {
    severity: "warning",
    summary: "A message departs from its schema in a way that is the habit of a well-known stack.",
    clause: "XSD 1.0 §3.3.4",
  },
  "undeclared-content": {
    severity: "information",
    strict: "error",
    summary: "A strict wildcard holds what no schema declares, such as the rows of a DataSet, so that was not checked.",
    clause: "XSD 1.0 §3.10.1",
  },
  "missing-header": {
    severity: "information",
    strict: "error",
    summary: "A header that the binding declares is not in the request.",
    clause: "WS-I Basic Profile R2738",
  },
  "unknown-header": {
    severity: "information",
    summary: "A header block is neither in the binding nor of a well-known standard.",
    clause: "WS-I Basic Profile R2739",
  },
  "misnamed-header": {
    severity: "warning",
    summary: "A header block nearly has the name of one in the binding, so the service will pass it over.",
  },
  "header-not-understood": {
    severity: "warning",
    summary: "A header block is marked mustUnderstand, but neither the contract nor Castile knows it.",
    clause: "SOAP 1.1 §4.2.3; SOAP 1.2 part 1 §2.4",
  },
  "undeclared-fault": {
    severity: "information",
    summary: "A fault's detail is none of those that the operation declares.",
    clause: "WS-I Basic Profile R2742",
  },
  "invalid-encoding": {
    severity: "error",
    summary: "A SOAP-encoded reference, array or struct does not fit its type or itself.",
    clause: "SOAP 1.1 §5; SOAP 1.2 part 2 §3",
  },
  "irregular-encoding": {
    severity: "warning",
    summary: "A SOAP-encoded value lacks a member, or has a type that the contract does not give it.",
    clause: "SOAP 1.1 §5.1",
  },
  "wrong-content-type": {
    severity: "error",
    summary: "The Content-Type header is that of the other SOAP version.",
    clause: "SOAP 1.1 §6; RFC 3902",
  },
  "wrong-action": {
    severity: "error",
    summary: "The action is not the one that the binding gives the operation.",
    clause: "WS-I Basic Profile R2744",
  },
  "irregular-http-header": {
    severity: "warning",
    summary: "The action or the content type is missing, unquoted or in the wrong place. Some servers mind.",
    clause: "SOAP 1.1 §6.1.1; WS-I Basic Profile R1109, R2745",
  },
  "missing-relates-to": {
    severity: "warning",
    summary: "The response to a request with a MessageID has no RelatesTo.",
    clause: "WS-Addressing Core §3.4",
  },
  "wrong-relates-to": {
    severity: "error",
    summary: "The response's RelatesTo is not the request's MessageID.",
    clause: "WS-Addressing Core §3.4",
  },
});
