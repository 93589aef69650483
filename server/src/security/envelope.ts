import { Failure } from "../base/problem";
import { applyEdits, type Edit } from "../base/text-edits";
import { quoted } from "../base/wording";
import { type Envelope as SoapEnvelope, readEnvelope } from "../soap/envelope";
import { SOAP } from "../soap/versions";
import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parser/parse";
import { childrenNamed, valueOf, walk, type XmlAttribute, type XmlElement } from "../xml/tree";

/** A message whose shape leaves no doubt about which element is its Body, or which one an id means. */
export interface Envelope extends SoapEnvelope {
  readonly text: string;
  readonly body: XmlElement;
  /** Every element that has an id. Look one up with `elementWithId`. */
  readonly ids: ReadonlyMap<string, readonly XmlElement[]>;
}

/** Throws where the text is no envelope, or one that could be read in two ways. */
export function unambiguousEnvelope(text: string): Envelope {
  const document = parseXml(text);
  const [problem] = document.problems;
  if (problem) throw new Failure(`The message is not well-formed XML. ${problem.message}`);
  const envelope = readEnvelope(document);
  if (envelope.kind !== "envelope") throw new Failure(`WS-Security needs a SOAP envelope. ${envelope.reason}`);
  const { root, body } = envelope;
  if (
    text
      .slice(0, root.start)
      .replace(/<!--[^]*?-->|<\?[^]*?\?>/g, "")
      .includes("<!")
  ) {
    throw new Failure("The message has a DOCTYPE, which SOAP forbids and which no signature would cover.");
  }
  if (!body) throw new Failure("The envelope has no Body.");
  const doubled = ["Body", "Header"].find((name) => childrenNamed(root, root.namespace, name).length > 1);
  if (doubled) throw new Failure(`The envelope has more than one ${doubled}.`);
  return { ...envelope, text, body, ids: indexIds(root) };
}

/** The edits must not overlap. */
export function edited({ text }: Envelope, edits: readonly Edit[]): Envelope {
  return unambiguousEnvelope(applyEdits(text, edits));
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
export function actorOf(block: XmlElement, { root, version }: Envelope): string | undefined {
  const actor = valueOf(block, SOAP[version].roleAttribute, root.namespace);
  return actor === "" || actor === `${NS.env}/role/ultimateReceiver` ? undefined : actor;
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
