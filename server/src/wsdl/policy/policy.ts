import { NS } from "../../xml/namespaces";
import { valueOf, type XmlDocument, type XmlElement } from "../../xml/tree";
import { type Alternative, extensionsOf, normalize } from "./alternatives";
import { find, has, isSecurityAssertion } from "./assertions";
import { messageSecurityOf } from "./message-security";
import type { AddressingVersion, Demands, Policy } from "./model";
import { isPolicyName } from "./references";

const WCF_HTTP = "http://schemas.microsoft.com/ws/06/2004/policy/http";
const HTTP_SCHEMES = ["basic", "digest", "ntlm", "negotiate"] as const;

const UNSUPPORTED = new Map([
  ["RMAssertion", "reliable messaging (WS-ReliableMessaging)"],
  ["ATAssertion", "transactions (WS-AtomicTransaction)"],
  ["BinaryEncoding", ".NET binary encoding"],
  ["CompositeDuplex", "replies on a second connection"],
  ["NonAnonymousResponses", "replies on a second connection"],
]);

/**
 * What the policies attached to the subjects demand of a request. The subjects are the WSDL elements on the way to
 * it: service, port, binding, port type, both operations, both inputs and the message; any may be left out.
 * The `output` beside an `input` tells what the response will need.
 */
export function policyOf(subjects: readonly XmlElement[], documents: readonly XmlDocument[]): Policy {
  const { alternatives, unresolved, truncated } = normalize(subjects, documents);
  const outputs = subjects.flatMap((subject) => {
    if (subject.localName === "input")
      return subject.parent?.children.filter(({ localName }) => localName === "output") ?? [];
    return subject.localName === "message" ? [] : subject;
  });
  const [response = []] = normalize(outputs, documents).alternatives;
  const ranked = alternatives
    .map((alternative) => demandsOf(alternative, response))
    .sort((a, b) => a.unsupported.length - b.unsupported.length || a.unknown.length - b.unknown.length);
  const keys = ranked.map((demands) => JSON.stringify({ ...demands, unknown: [] }));
  const [best, ...otherwise] = ranked.filter((_, index) => keys.indexOf(keys[index] ?? "") === index);
  const mtom = alternatives.filter((alternative) => alternative.some(({ element }) => isMtom(element))).length;
  return {
    ...(best ?? { ...demandsOf([], []), unsupported: ["a policy that allows no alternative at all"] }),
    addressing: addressingOf(alternatives, subjects),
    mtom: mtom > 0 ? { required: mtom === alternatives.length } : undefined,
    otherwise,
    unresolved,
    truncated,
  };
}

function demandsOf(alternative: Alternative, response: Alternative): Demands {
  const transport = find(alternative, "TransportBinding");
  const https = find(find(transport?.nested, "TransportToken")?.nested, "HttpsToken");
  const security = messageSecurityOf(alternative, response);
  const named = alternative
    .flatMap((assertion) => [assertion, ...assertion.nested])
    .flatMap(({ element }) => UNSUPPORTED.get(element.localName) ?? []);
  const unknown = [...alternative, ...(https?.nested ?? [])].filter(({ element }) => !isKnown(element));
  const asks = (scheme: string): boolean =>
    [...alternative, ...(https?.nested ?? [])].some(
      ({ element }) =>
        element.localName.toLowerCase() === `${element.namespace === WCF_HTTP ? "" : "http"}${scheme}authentication`,
    );
  return {
    https: transport !== undefined,
    httpAuthentication: HTTP_SCHEMES.find(asks),
    clientCertificate:
      https !== undefined &&
      (has(https.nested, "RequireClientCertificate") ||
        /^(true|1)$/.test(valueOf(https.element, "RequireClientCertificate") ?? "")),
    ...security,
    unsupported: [...new Set([...security.unsupported, ...named])],
    unknown: [...new Set(unknown.map(({ element }) => element.localName))],
  };
}

function addressingOf(alternatives: readonly Alternative[], subjects: readonly XmlElement[]): Policy["addressing"] {
  // WS-Addressing's WSDL binding also lets UsingAddressing stand in a binding or port, outside any policy.
  const marker = subjects.flatMap(extensionsOf).find(addressingVersionOf);
  const marked = marker?.attributes.some(
    ({ localName, value }) => localName === "required" && /^(true|1)$/.test(value),
  );
  const versions = alternatives.flatMap((alternative) =>
    alternative.flatMap(({ element }) => addressingVersionOf(element) ?? []).slice(0, 1),
  );
  const version = versions[0] ?? (marker && addressingVersionOf(marker));
  return (
    version && {
      version,
      required: marked === true || (versions.length > 0 && versions.length === alternatives.length),
    }
  );
}

function addressingVersionOf({ namespace, localName }: XmlElement): AddressingVersion | undefined {
  if (localName !== "UsingAddressing" && localName !== "Addressing") return undefined;
  if (namespace === NS.wsap || namespace === NS.wsa2004) return "2004";
  return /^http:\/\/www\.w3\.org\/.*\/addressing/.test(namespace) ? "1.0" : undefined;
}

function isMtom({ namespace, localName }: XmlElement): boolean {
  return (
    localName === "OptimizedMimeSerialization" || (localName === "MTOM" && namespace.endsWith("/soap12-mtom-policy"))
  );
}

function isKnown(element: XmlElement): boolean {
  const ignorable = element.attributes.some(
    (attribute) => isPolicyName(attribute, "Ignorable") && attribute.value === "true",
  );
  const general = addressingVersionOf(element) !== undefined || isMtom(element) || UNSUPPORTED.has(element.localName);
  return ignorable || general || isSecurityAssertion(element) || element.namespace === WCF_HTTP;
}
