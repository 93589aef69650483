import { NS } from "../../xml/namespaces";
import { valueOf, walk, type XmlAttribute, type XmlDocument, type XmlElement } from "../../xml/tree";
import { percentDecoded } from "../../xml/escape";

const POLICY_NAMESPACES: readonly string[] = [NS.wsp, NS.wsp2004, NS.wsp2006];

export function isPolicyName({ namespace, localName }: XmlElement | XmlAttribute, name: string): boolean {
  return localName === name && POLICY_NAMESPACES.includes(namespace);
}

/** The policy that a reference means: by its id, in the nearest document that has it, or by its `Name`. */
export function resolvePolicy(
  uri: string,
  from: XmlDocument,
  documents: readonly XmlDocument[],
): XmlElement | undefined {
  const hash = uri.indexOf("#");
  const [location, id] = hash < 0 ? ["", uri] : [uri.slice(0, hash), percentDecoded(uri.slice(hash + 1))];
  const file = location.split("/").at(-1) ?? "";
  // WCF and others refer with a bare #id to policies that stand in another document of the contract.
  const nearest = location === "" ? [from] : documents.filter((document) => document.uri.endsWith(`/${file}`));
  for (const document of [...nearest, ...documents, from]) {
    const { byId, byName } = indexOf(document);
    const found = byName.get(uri) ?? byId.get(id);
    if (found) return found;
  }
  return undefined;
}

/** The URIs in a PolicyReference's `URI`, or in `PolicyURIs`. */
export function urisIn({ localName, value }: XmlAttribute): string[] {
  return localName === "URI" ? [value.trim()] : (value.match(/\S+/g) ?? []);
}

/** The ids of a document's policies, to suggest for a reference that misses. */
export function policyIds(document: XmlDocument): string[] {
  return [...indexOf(document).byId.keys()];
}

interface PolicyIndex {
  readonly text: string;
  readonly byId: Map<string, XmlElement>;
  readonly byName: Map<string, XmlElement>;
}

const indexes = new WeakMap<XmlDocument, PolicyIndex>();

function indexOf(document: XmlDocument): PolicyIndex {
  // An edit changes a document in place, so the text tells whether the index still holds.
  const known = indexes.get(document);
  if (known?.text === document.text) return known;
  const index: PolicyIndex = { text: document.text, byId: new Map(), byName: new Map() };
  indexes.set(document, index);
  if (!document.root) return index;
  walk(document.root, (element) => {
    if (element.namespace === NS.xs || element.localName === "documentation") return false;
    if (!isPolicyName(element, "Policy")) return true;
    const id = element.attributes.find(({ localName }) => /^id$/i.test(localName))?.value;
    const name = valueOf(element, "Name");
    if (id !== undefined && !index.byId.has(id)) index.byId.set(id, element);
    if (name !== undefined && !index.byName.has(name)) index.byName.set(name, element);
    return true;
  });
  return index;
}
