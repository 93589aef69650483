import { defineRules, type Problem, type ProblemDetails, type Rule } from "../../base/problem";
import type { Span } from "../../base/spans";

// What WS-I asks of a description. A requirement that WSDL itself makes is in ../rules.ts, with its number in the
// clause. What must hold is information, and what only should hold is a hint.

const MUST = {
  R2001: "A WSDL import leads to a schema. Also R2002.",
  R2010: "An imported schema is in neither UTF-8 nor UTF-16.",
  R2011: "An imported schema is not XML 1.0.",
  R2022: "An import comes after other WSDL elements.",
  R2023: "The types come after messages, port types, bindings or services.",
  R2028: "Documentation is not the first child of its element.",
  R2101: "A reference is to a WSDL namespace that the document neither defines nor imports.",
  R2102: "A reference is to a schema namespace that the document's types neither define nor import.",
  R2105: "An inline schema declares components without a target namespace.",
  R2110: "A type is derived from soapenc:Array.",
  R2111: "A type uses wsdl:arrayType.",
  R2201: "A document-literal body lists more than one part.",
  R2203: "An rpc-literal body has a part with an element.",
  R2204: "A document-literal body has a part with a type.",
  R2205: "A header or a fault has a part with a type.",
  R2210: "A document-literal body takes a message of several parts without listing one.",
  R2303: "An operation starts with its output.",
  R2304: "An operation's name is overloaded.",
  R2305: "A parameter order leaves out more than one output part.",
  R2702: "A SOAP binding's transport is not HTTP.",
  R2705: "A binding mixes rpc and document style.",
  R2706: "A binding uses SOAP encoding. Also R2723.",
  R2710: "Two operations have the same body element, and differ only in their actions.",
  R2716: "A document-literal binding has a namespace attribute.",
  R2717: "An rpc-literal body has no absolute namespace.",
  R2721: "A soap:fault has no name.",
  R2726: "An rpc-literal header or fault has a namespace attribute.",
  R2754: "A soap:fault's name is not that of its wsdl:fault.",
  R2801: "The types use another schema language than XML Schema 1.0.",
  R2803: "An import's namespace is a relative URI.",
  R2901: "An input or output with nothing to send has no soap:body.",
  R2906: "A header stands in a MIME part other than the envelope's.",
  R2908: "A mime:part has a name.",
  R2909: "The alternatives of one MIME part are for different message parts.",
  R2911: "A multipart has no MIME part with a soap:body, or several.",
  R2930: "A fault has attachments.",
  R2944: "An element is attached with a media type that is not XML.",
  R2946: "A mime:content names no part.",
  R4003: "A WSDL is in neither UTF-8 nor UTF-16.",
  R4004: "A WSDL is not XML 1.0.",
};

const SHOULD = {
  R2026: "An extension is marked as required.",
  R2112: "An element is named ArrayOf….",
  R2209: "A part is bound to nothing. Also R2941.",
  // A must, but such a port type usually stands beside a SOAP one, as in every ASP.NET service.
  R2401: "A port type is bound to plain HTTP only.",
  R2711: "Two ports of one protocol share an address.",
  R2940: "A swaRef part is bound as an attachment.",
  R4005: "The xml prefix is declared.",
};

type Requirement = keyof typeof MUST | keyof typeof SHOULD;

function rowsOf(summaries: Record<string, string>, severity: Rule["severity"]): [string, Omit<Rule, "code">][] {
  return Object.entries(summaries).map(([number, summary]) => {
    const profile = number.startsWith("R29") ? "Attachments Profile 1.0" : "Basic Profile 1.1";
    return [`wsi-${number}`, { severity, summary, clause: `WS-I ${profile} ${number}` }];
  });
}

const { rules, problem } = defineRules(
  Object.fromEntries([...rowsOf(MUST, "information"), ...rowsOf(SHOULD, "hint")].sort(([a], [b]) => (a < b ? -1 : 1))),
);

export const profileRules = rules;

export function profileProblem(number: Requirement, span: Span, message: string, details?: ProblemDetails): Problem {
  return problem(`wsi-${number}`, span, `WS-I ${number}: ${message}`, details);
}
