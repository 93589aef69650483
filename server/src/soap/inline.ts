// Puts the shared values of SOAP encoding in the places that refer to them.

import { nodesOf } from "../xml/content";
import { type AttributeDraft, comment, type Draft, type ElementDraft, text, type ValueDraft } from "../xml/draft";
import { isQName, qname, sameName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { resolveName } from "../xml/scopes";
import { declarationsOf, isNamed, walk, type XmlAttribute, type XmlElement } from "../xml/tree";
import { isBlank } from "../xml/white-space";
import { writeXml } from "../xml/writer";
import type { Envelope } from "./envelope";
import { bodyEntriesOf, idAttributeOf, pointerOf, referencesIn } from "./references";

/** Shared values can double at each level. After this many copied elements they stay references. */
const MOST_COPIES = 100_000;

interface Growing extends ElementDraft {
  readonly attributes: AttributeDraft[];
  readonly children: Draft[];
}

/**
 * The envelope for reading, with each SOAP-encoded value in the place of the references to it. A reference to a value
 * around it stays, and that value keeps its id. Undefined where there is nothing to inline.
 */
export function inlineReferences(envelope: Envelope): string | undefined {
  const { byId, used } = referencesIn(envelope);
  if (![...used].some((id) => byId.has(id))) return undefined;
  const entries = new Set(bodyEntriesOf(envelope));
  const isShown = (child: XmlElement): boolean =>
    child.parent !== envelope.body || entries.has(child) || !used.has(idAttributeOf(child)?.value ?? "");
  const firstCopies = new Map<XmlElement, Growing>();
  const open = new Map<XmlElement, Growing>();
  let copies = 0;

  const top = emptyDraft(envelope.root);
  const pending: ({ accessor: XmlElement; draft: Growing } | { closes: XmlElement })[] = [
    { accessor: envelope.root, draft: top },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ("closes" in next) {
      open.delete(next.closes);
      continue;
    }
    const { accessor, draft } = next;
    const pointer = pointerOf(accessor);
    const target = pointer?.id === undefined ? undefined : byId.get(pointer.id);
    const shown = target && (open.get(target) ?? (copies > MOST_COPIES ? firstCopies.get(target) : undefined));
    if (target && shown) addAttributes(shown, [idAttributeOf(target) ?? []].flat());
    const value = target && !shown ? target : accessor;
    const isKept = (attribute: XmlAttribute): boolean =>
      !(attribute === idAttributeOf(attribute.owner) && used.has(attribute.value)) &&
      (value === accessor || (attribute !== pointer?.attribute && !isPlumbing(attribute)));
    addAttributes(draft, [...accessor.attributes, ...value.attributes].filter(isKept));
    if (firstCopies.has(value)) copies++;
    else firstCopies.set(value, draft);
    open.set(value, draft);
    pending.push({ closes: value });
    for (const child of copyContent(value, draft, isShown).reverse()) pending.push(child);
  }
  return writeXml(top, { preferred: prefixesIn(envelope.root) });
}

function emptyDraft({ namespace, localName }: XmlElement): Growing {
  return { kind: "element", name: qname(namespace, localName), attributes: [], children: [] };
}

/** Gives the child elements, whose drafts are still empty. */
function copyContent(
  value: XmlElement,
  into: Growing,
  isShown: (child: XmlElement) => boolean,
): { accessor: XmlElement; draft: Growing }[] {
  if (value.children.length === 0) {
    if (value.text !== "") into.children.push(text(withNames(value.text, value)));
    return [];
  }
  return nodesOf(value).flatMap((node) => {
    if (node.kind === "comment") into.children.push(comment(node.value.trim()));
    else if (node.kind === "text" || node.kind === "cdata") {
      if (!isBlank(value.text)) into.children.push(text(node.value));
    } else if (node.kind === "element" && isShown(node.element)) {
      const draft = emptyDraft(node.element);
      into.children.push(draft);
      return { accessor: node.element, draft };
    }
    return [];
  });
}

/** What a value needed only for standing on its own. */
function isPlumbing(attribute: XmlAttribute): boolean {
  return isNamed(attribute, NS.soapenc, "root") || attribute.localName === "encodingStyle";
}

function addAttributes(draft: Growing, attributes: readonly XmlAttribute[]): void {
  for (const attribute of attributes) {
    if (draft.attributes.some(({ name }) => sameName(name, attribute))) continue;
    const isType = isNamed(attribute, NS.xsi, "type");
    const value =
      (isType && resolveName(attribute.owner.scope, attribute.value)) || withNames(attribute.value, attribute.owner);
    draft.attributes.push({ name: qname(attribute.namespace, attribute.localName), value });
  }
}

/** A value such as `ns2:Person[3]` needs its prefix declared in its new place too. */
function withNames(value: string, { scope }: XmlElement): ValueDraft {
  const [, written = "", brackets = ""] = /^([^\s:[]+:[^\s:[]+)(\[.*\])?$/.exec(value) ?? [];
  const name = isQName(written) ? resolveName(scope, written) : undefined;
  return name ? [name, brackets] : value;
}

function prefixesIn(root: XmlElement): Map<string, string> {
  const preferred = new Map<string, string>();
  walk(root, (element) => {
    for (const { name, value } of declarationsOf(element)) {
      if (name.includes(":") && !preferred.has(value)) preferred.set(value, name.slice("xmlns:".length));
    }
  });
  return preferred;
}
