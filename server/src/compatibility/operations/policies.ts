// Whether a client that meets OLD's policy meets NEW's.
import { listOf } from "../../base/wording";
import { needsOf } from "../../wsdl/policy/describe";
import type { Demands, Policy } from "../../wsdl/policy/model";
import { type Both, both, type Change } from "../model";

type Found = Omit<Change, "nodes" | "operations">;

export function comparePolicies(policies: Both<Policy>): Found[] {
  const found: Found[] = [];
  const report = (verdict: Change["verdict"], subject: string, [from, to]: readonly string[]): void => {
    const message = `The policy asked for ${from}, and now asks for ${to}.`;
    found.push({ verdict, code: "policy-changed", subject, detail: to, message });
  };
  const ways = both((side) => [policies[side], ...policies[side].otherwise]);
  const keys = both((side) => new Set(ways[side].map(keyOf)));
  const isKept = [...keys.old].every((key) => keys.new.has(key));
  if (!isKept || keys.new.size > keys.old.size) {
    const [from = "", to = ""] = [ways.old, ways.new].map((all) => [...new Set(all.map(describe))].join("; or "));
    // A service that asks for nothing may still pass over what old clients send.
    const isOpen = ways.new.some((way) => describe(way) === NOTHING);
    report(isKept ? "compatible" : isOpen ? "risky" : "breaking", "security", [
      from,
      from === to ? "the same with other algorithms or key identifiers" : to,
    ]);
  }
  for (const [subject, name] of [
    ["addressing", "WS-Addressing"],
    ["mtom", "MTOM"],
  ] as const) {
    const { old, new: now } = both((side) => policies[side][subject]);
    const [from = "", to = ""] = [old, now].map((use) =>
      use
        ? `${use.required ? "" : "optional "}${name}${"version" in use ? ` ${String(use.version)}` : ""}`
        : `no ${name}`,
    );
    const isLoosened = now && !now.required && (!old || `optional ${from}` === to);
    if (from !== to)
      report(isLoosened ? "compatible" : now || old?.required ? "breaking" : "risky", subject, [from, to]);
  }
  const unknown = both(
    (side) => listOf([...policies[side].unknown, ...policies[side].unresolved].sort(), "and") || "nothing",
  );
  if (unknown.old !== unknown.new) report("risky", "other", [`${unknown.old} that Castile does not know`, unknown.new]);
  return found;
}

const NOTHING = "no security";

function describe(way: Demands): string {
  const { signed, encrypted } = way.response;
  const response = [
    ...(signed.length > 0 ? ["a signed response"] : []),
    ...(encrypted ? ["an encrypted response"] : []),
  ];
  return listOf([...needsOf(way), ...response, ...way.unsupported], "and") || NOTHING;
}

function keyOf(way: Demands): string {
  const { https, httpAuthentication, clientCertificate, timestamp, username, signatures, encryption, response } = way;
  const order = encryption && signatures.length > 0 && way.encryptBeforeSigning;
  return JSON.stringify([
    https,
    httpAuthentication,
    clientCertificate,
    timestamp,
    username,
    signatures,
    encryption,
    response,
    order,
    way.unsupported,
  ]);
}
