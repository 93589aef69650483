import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parse";
import { Failure } from "../xml/problem";
import { childrenNamed, type Range, valueOf, walk, type XmlAttribute, type XmlElement } from "../xml/tree";
import { quoted } from "../xml/wording";

/** A message whose shape leaves no doubt about which element is its Body, or which one an id means. */
export interface Envelope {
  readonly text: string;
  readonly root: XmlElement;
  readonly header: XmlElement | undefined;
  readonly body: XmlElement;
  /** Every element that has an id. Look one up with `elementWithId`. */
  readonly ids: ReadonlyMap<string, readonly XmlElement[]>;
}

export interface Edit extends Range {
  readonly text: string;
}

export function readEnvelope(text: string): Envelope {
  const { root, problems } = parseXml(text);
  if (!root || problems[0]) throw new Failure(`The message is not well-formed XML. ${problems[0]?.message ?? ""}`);
  if (root.localName !== "Envelope" || (root.namespace !== NS.soapenv && root.namespace !== NS.env)) {
    throw new Failure(`WS-Security needs a SOAP envelope, but the message's root is ${quoted(root.name)}.`);
  }
  if (
    text
      .slice(0, root.start)
      .replace(/<!--[^]*?-->|<\?[^]*?\?>/g, "")
      .includes("<!")
  ) {
    throw new Failure("The message has a DOCTYPE, which SOAP forbids and which no signature would cover.");
  }
  const [header, otherHeader] = childrenNamed(root, root.namespace, "Header");
  const [body, otherBody] = childrenNamed(root, root.namespace, "Body");
  if (!body) throw new Failure("The envelope has no Body.");
  if (otherBody || otherHeader) throw new Failure(`The envelope has more than one ${otherBody ? "Body" : "Header"}.`);
  return { text, root, header, body, ids: indexIds(root) };
}

/** The edits must not overlap. */
export function edited({ text }: Envelope, edits: readonly Edit[]): Envelope {
  return readEnvelope(applyEdits(text, edits));
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    pieces.push(text.slice(done, edit.start), edit.text);
    done = edit.end;
  }
  return pieces.join("") + text.slice(done);
}

/** Puts markup before a child, or else at the end of the parent. */
export function insertion(parent: XmlElement, markup: string, before?: XmlElement): Edit {
  if (parent.contentStart === parent.end) {
    return { start: parent.end - "/>".length, end: parent.end, text: `>${markup}</${parent.name}>` };
  }
  const at = before?.start ?? parent.contentEnd;
  return { start: at, end: at, text: markup };
}

/** The id that signatures and reference lists know the element by. */
export function idOf(element: XmlElement): string | undefined {
  return element.attributes.find(isSecurityId)?.value;
}

/** Throws where the id is in doubt. A payload's own `id` attributes may repeat, until something refers to one. */
export function elementWithId({ ids }: Envelope, id: string): XmlElement | undefined {
  const [element, other] = ids.get(id) ?? [];
  if (other) throw doubledId(id);
  return element;
}

export function securityHeaders({ header }: Envelope): XmlElement[] {
  return header ? childrenNamed(header, NS.wsse, "Security") : [];
}

/** Undefined for the ultimate receiver. */
export function actorOf(block: XmlElement, { root }: Envelope): string | undefined {
  const actor = valueOf(block, actorAttribute(root), root.namespace);
  return actor === "" || actor === `${NS.env}/role/ultimateReceiver` ? undefined : actor;
}

export function actorAttribute(root: XmlElement): string {
  return root.namespace === NS.env ? "role" : "actor";
}

function indexIds(root: XmlElement): Map<string, XmlElement[]> {
  const ids = new Map<string, XmlElement[]>();
  const securityIds = new Set<string>();
  walk(root, (element) => {
    for (const attribute of element.attributes) {
      if (!/^id$/i.test(attribute.localName)) continue;
      const owners = ids.get(attribute.value) ?? [];
      if (isSecurityId(attribute)) {
        if (securityIds.has(attribute.value) && owners.at(-1) !== element) throw doubledId(attribute.value);
        securityIds.add(attribute.value);
      }
      if (owners.at(-1) !== element) owners.push(element);
      ids.set(attribute.value, owners);
    }
  });
  return ids;
}

function isSecurityId({ localName, namespace, owner }: XmlAttribute): boolean {
  if (localName !== "Id") return false;
  return namespace === NS.wsu || (namespace === "" && (owner.namespace === NS.ds || owner.namespace === NS.xenc));
}

function doubledId(id: string): Failure {
  return new Failure(`More than one element has the id ${quoted(id)}, so a signature could mean either.`);
}
