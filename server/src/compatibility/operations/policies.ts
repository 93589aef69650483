// Whether a client that meets OLD's policy meets NEW's.
import { listOf } from "../../base/wording";
import { type Endpoint, policySubjectsOf, type Target } from "../../wsdl/endpoints";
import { needsOf } from "../../wsdl/policy/describe";
import type { Demands, Policy } from "../../wsdl/policy/model";
import { policyOf } from "../../wsdl/policy/policy";
import { NS } from "../../xml/namespaces";
import type { XmlElement } from "../../xml/tree";
import { type Both, both, type Change, type Version } from "../model";

const OF_WSDL: readonly string[] = [NS.wsdl, NS.soap, NS.soap12, NS.http, NS.mime];

/** One side's policies. Operations that have none of their own share that of their endpoint. */
export class Policies {
  private readonly byEndpoint = new Map<Endpoint, Policy>();

  constructor(private readonly version: Version) {}

  of(target: Target): Policy {
    const { operation, written, input } = target.operation;
    const isPlain = ({ namespace, attributes, children }: XmlElement, depth = 0): boolean =>
      depth < 8 &&
      OF_WSDL.includes(namespace) &&
      attributes.every(({ localName }) => localName !== "PolicyURIs") &&
      children.every((child) => isPlain(child, depth + 1));
    const isShared = [operation, written, input?.message].every((subject) => !subject || isPlain(subject.node));
    const policy =
      (isShared && this.byEndpoint.get(target.endpoint)) || policyOf(policySubjectsOf(target), this.version.documents);
    if (isShared) this.byEndpoint.set(target.endpoint, policy);
    return policy;
  }
}

type Found = Omit<Change, "nodes" | "operations">;

const compared = new WeakMap<Policy, { readonly to: Policy; readonly found: Found[] }>();

export function comparePolicies(policies: Both<Policy>): Found[] {
  const known = compared.get(policies.old);
  const found = known?.to === policies.new ? known.found : changesBetween(policies);
  compared.set(policies.old, { to: policies.new, found });
  return found;
}

function changesBetween(policies: Both<Policy>): Found[] {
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
