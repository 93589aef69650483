import { listOf, quoted } from "../base/wording";
import { isNCName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { childrenNamed, isNamed, walk, type XmlElement } from "../xml/tree";
import type { Envelope } from "./envelope";

export const PART_NAMES = {
  body: { summary: "The Body; when encrypting, its content" },
  timestamp: { summary: "The Timestamp" },
  addressing: { summary: "Every WS-Addressing header" },
  username: { summary: "The UsernameToken" },
  token: { summary: "The certificates in the Security header, the signer's own included" },
  signature: { summary: "The signatures made so far" },
  headers: { summary: "Every header block but Security" },
} as const;

/** An item of `parts=`: one of the names above, or the name of elements. */
export interface Part {
  readonly name: string;
  /** Undefined matches any. */
  readonly namespace?: string;
  /** The message need not have it. */
  readonly optional: boolean;
}

/** Reads `body,timestamp?,{urn:a}Account`, or says what is wrong with it. */
export function readParts(list: string): Part[] | string {
  const parts: Part[] = [];
  for (const item of list.match(/(?:\{[^}]*\}|[^,\s])+/g) ?? [""]) {
    const [, namespace, name = "", mark] = /^(?:\{([^}]*)\})?(.*?)(\?)?$/s.exec(item) ?? [];
    const every = name === "*" && namespace !== undefined;
    if (!every && !isNCName(name)) {
      const names = listOf([...Object.keys(PART_NAMES), "an element as Name or {namespace}Name"]);
      return `${quoted(item)} is not a part. Write ${names}.`;
    }
    const group = every || (namespace === undefined && (name === "addressing" || name === "headers"));
    parts.push({ name, namespace, optional: group || mark !== undefined });
  }
  return parts;
}

export function elementsOf(part: Part, envelope: Envelope, security: XmlElement | undefined): XmlElement[] {
  const blocks = envelope.header?.children.filter((block) => !isNamed(block, NS.wsse, "Security")) ?? [];
  const inSecurity = (namespace: string, name: string): XmlElement[] =>
    security ? childrenNamed(security, namespace, name) : [];
  switch (part.namespace === undefined && part.name) {
    case "body":
      return [envelope.body];
    case "timestamp":
      return inSecurity(NS.wsu, "Timestamp");
    case "username":
      return inSecurity(NS.wsse, "UsernameToken");
    case "token":
      return inSecurity(NS.wsse, "BinarySecurityToken");
    case "signature":
      return inSecurity(NS.ds, "Signature");
    case "headers":
      return blocks;
    case "addressing":
      return blocks.filter(({ namespace }) => namespace === NS.wsa || namespace === NS.wsa2004);
  }
  const matches = ({ namespace, localName }: XmlElement): boolean =>
    (part.name === "*" || part.name === localName) && (part.namespace ?? namespace) === namespace;
  const found = [...blocks, ...(security?.children ?? [])].filter(matches);
  if (found.length > 0 || part.name === "*") return found;
  walk(envelope.body, (element) => {
    if (matches(element)) found.push(element);
    return !matches(element);
  });
  return found;
}

export function describePart({ namespace, name }: Part): string {
  return quoted(namespace === undefined ? name : `{${namespace}}${name}`, 200);
}
