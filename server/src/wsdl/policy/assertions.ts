import { NS } from "../../xml/namespaces";
import { valueOf, type XmlElement } from "../../xml/tree";
import type { Alternative, Assertion } from "./alternatives";

const SECURITY_POLICY: readonly string[] = [
  NS.sp,
  NS.sp2005,
  NS.sp13,
  "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200512",
];

export function isSecurityAssertion({ namespace }: XmlElement): boolean {
  return SECURITY_POLICY.includes(namespace);
}

/** The first WS-SecurityPolicy assertion that has one of the names. */
export function find(alternative: Alternative | undefined, ...names: string[]): Assertion | undefined {
  return alternative?.find(({ element }) => isSecurityAssertion(element) && names.includes(element.localName));
}

export function has(alternative: Alternative | undefined, name: string): boolean {
  return find(alternative, name) !== undefined;
}

export interface Suite {
  readonly signature: string;
  readonly digest: string;
  readonly cipher: string;
  readonly transport: string;
}

// WS-SecurityPolicy 1.3 §6.1. CXF adds the GCM suites, in a namespace of its own.
const SUITE = /^(?:Basic(128|192|256)|TripleDes)(GCM)?(Sha256)?(Rsa15)?$/;

/** The algorithms of a binding, and the names of what its suite asks for that Castile cannot do. */
export function suiteOf(binding: Assertion | undefined): { suite: Suite; unsupported: string[] } {
  const assertion = find(binding?.nested, "AlgorithmSuite");
  const names = assertion?.nested.map(({ element }) => element.localName) ?? [];
  const [, bits, gcm, sha256, rsa15] = SUITE.exec(names.find((name) => SUITE.test(name)) ?? "Basic256") ?? [];
  const digest = sha256 ? "sha256" : "sha1";
  // The specification keeps RSA-SHA1 in the Sha256 suites, but WCF does not; Metro says which it wants.
  const stated = /^SHA(1|256|384|512)withRSA$/.exec(
    (assertion && valueOf(assertion.element, "signatureAlgorithm")) ?? "",
  );
  const suite = {
    signature: stated ? `rsa-sha${stated[1]}` : `rsa-${digest}`,
    digest,
    cipher: bits ? `aes${bits}-${gcm ? "gcm" : "cbc"}` : "3des",
    transport: rsa15 ? "rsa-1_5" : "rsa-oaep",
  };
  const others = names.filter((name) => !SUITE.test(name) && !/XPath|^STRTransform/.test(name));
  return { suite, unsupported: others.map((name) => `the algorithm choice ${name}`) };
}

const TOKEN_NAMES = new Map([
  ["SamlToken", "SAML tokens"],
  ["IssuedToken", "tokens issued by a security token service (WS-Trust, SAML)"],
  ["KerberosToken", "Kerberos tickets"],
  ["SpnegoContextToken", "Windows negotiation (SPNEGO, Kerberos)"],
  ["SslContextToken", "TLS negotiation inside messages (SslContextToken)"],
  ["SecureConversationToken", "secure conversation (WS-SecureConversation)"],
  ["SecurityContextToken", "secure conversation (WS-SecureConversation)"],
  ["UsernameToken", "keys made from a UsernameToken"],
]);

/** Why a token cannot serve as a key for signing or encrypting, by name. */
export function obstaclesToKey(token: Assertion | undefined): string[] {
  if (!token) return [];
  const name = token.element.localName;
  if (name !== "X509Token") {
    // A conversation starts under a policy of its own, whose tokens the user will want to know of too.
    const bootstrap = find(find(token.nested, "BootstrapPolicy")?.nested, "SymmetricBinding");
    const first = find(bootstrap?.nested, "ProtectionToken")?.nested[0]?.element.localName ?? "";
    return [TOKEN_NAMES.get(name) ?? `${name} tokens`, TOKEN_NAMES.get(first) ?? []].flat();
  }
  return token.nested.flatMap(({ element: { localName } }) => {
    if (/^Require.*DerivedKeys$/.test(localName)) return "derived keys";
    return /PkiPath|Pkcs7/.test(localName) ? `certificate paths as tokens (${localName})` : [];
  });
}

/** How a request must point to an X.509 token (§5.1.1, §5.4.3, §9). */
export function keyIdentifierOf(token: Assertion, alternative: Alternative): string {
  const inclusion = token.element.attributes.find(({ localName }) => localName === "IncludeToken")?.value ?? "";
  if (!/(Never|AlwaysToInitiator)\s*$/.test(inclusion)) return "bst";
  if (has(token.nested, "RequireThumbprintReference")) return "thumbprint";
  if (has(token.nested, "RequireKeyIdentifierReference")) return "ski";
  if (has(token.nested, "RequireIssuerSerialReference")) return "issuer";
  const understood = find(alternative, "Wss11", "Wss10")?.nested;
  if (has(understood, "MustSupportRefIssuerSerial")) return "issuer";
  if (has(understood, "MustSupportRefKeyIdentifier")) return "ski";
  return has(understood, "MustSupportRefThumbprint") ? "thumbprint" : "issuer";
}

/** Castile sends no headers of WS-ReliableMessaging, which Metro lists in every policy. */
const RELIABLE_MESSAGING = /\/(rm|wsrm\/\d+)$/;

/** The parts that SignedParts or EncryptedParts name (§4.1.1, §4.2.1). A header counts only where it is present. */
export function partsIn(alternative: Alternative, name: "SignedParts" | "EncryptedParts"): string[] {
  const assertions = alternative.filter((assertion) => has([assertion], name));
  const parts = assertions.flatMap(({ element: { children } }) => {
    if (children.length === 0) return name === "SignedParts" ? ["body", "headers"] : ["body"];
    return children.flatMap((child) => {
      const namespace = valueOf(child, "Namespace")?.trim() ?? "";
      if (child.localName === "Body") return "body";
      if (child.localName !== "Header" || RELIABLE_MESSAGING.test(namespace)) return [];
      if (name === "SignedParts" && (namespace === NS.wsa || namespace === NS.wsa2004)) return "addressing";
      const header = valueOf(child, "Name")?.trim();
      return header ? `{${namespace}}${header}?` : `{${namespace}}*`;
    });
  });
  return [...new Set(parts)].sort((a, b) => Number(b === "body") - Number(a === "body"));
}
