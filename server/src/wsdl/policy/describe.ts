import { listOf, quoted } from "../../base/wording";
import { MOST_ALTERNATIVES } from "./alternatives";
import type { Demands, Policy } from "./model";

const PARTS = new Map([
  ["body", "the body"],
  ["timestamp", "the timestamp"],
  ["addressing", "the addressing headers"],
  ["headers", "all headers"],
  ["username", "the user name token"],
  ["token", "the certificate"],
  ["signature", "the signature"],
]);
const SCHEMES = {
  basic: "Basic",
  digest: "Digest",
  ntlm: "NTLM",
  negotiate: "Negotiate (Castile offers NTLM, not Kerberos)",
};
const PASSWORDS = { text: "and password", digest: "and password digest", none: "without a password" };

/** Sentences of plain text, none where nothing is demanded. They hold the contract's words: escape them for Markdown. */
export function describePolicy(policy: Policy): string[] {
  const { addressing, mtom, response, unsupported, unknown, unresolved } = policy;
  const version = addressing?.version === "2004" ? "of August 2004" : "1.0";
  const others = policy.otherwise.filter((other) => other.unknown.length <= unknown.length);
  return [
    ...needsOf(policy).map((need) => `Needs ${need}.`),
    response.signed.length > 0 && `The response has a signature over ${partsOf(response.signed)}.`,
    response.encrypted && "The response is encrypted for your certificate.",
    addressing && `${addressing.required ? "Needs" : "Accepts"} WS-Addressing ${version}.`,
    mtom && `${mtom.required ? "Needs" : "Accepts"} MTOM.`,
    unsupported.length > 0 && `Needs what Castile cannot do: ${listOf(unsupported, "and")}.`,
    ...others
      .slice(0, 4)
      .map((other) => `Or else: ${listOf([...needsOf(other), ...other.unsupported], "and") || "no security"}.`),
    unknown.length > 0 && `Also states ${listOf(unknown, "and")}, which Castile does not know and leaves aside.`,
    ...unresolved.map(
      (uri) => `The policy ${quoted(uri)} cannot be found or refers to itself, so its demands are unknown.`,
    ),
    policy.truncated &&
      `The policy is too large to read in full: at most ${MOST_ALTERNATIVES} alternatives were considered.`,
  ].filter((line) => typeof line === "string");
}

export function needsOf({
  https,
  clientCertificate,
  httpAuthentication,
  timestamp,
  username,
  signatures,
  encryption,
}: Demands): string[] {
  return [
    https && `HTTPS${clientCertificate ? " with a client certificate" : ""}`,
    httpAuthentication && `HTTP authentication by ${SCHEMES[httpAuthentication]}`,
    timestamp && "a timestamp",
    username && `a user name ${PASSWORDS[username.password]} in the message`,
    ...signatures.map(
      ({ parts, signature }) => `a signature by your certificate over ${partsOf(parts)} (${signature})`,
    ),
    encryption && `${partsOf(encryption.parts)} encrypted for the service's certificate (${encryption.cipher})`,
  ].filter((need) => typeof need === "string");
}

function partsOf(parts: readonly string[]): string {
  const words = parts.map((part) => {
    const [, namespace = "", name = ""] = /^\{(.*)\}(.*?)\??$/s.exec(part) ?? [];
    return PARTS.get(part) ?? (name === "*" ? `the headers of ${quoted(namespace)}` : `the header ${quoted(name)}`);
  });
  return listOf(words, "and");
}
