import { Failure } from "../../base/problem";
import type { Edit } from "../../base/text-edits";
import { insertionInto } from "../../soap/insertion";
import { SOAP, versionOfNamespace } from "../../soap/versions";
import { type AttributeDraft, element, type ElementDraft } from "../../xml/draft";
import { escapeAttribute } from "../../xml/escape";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { choosePrefix } from "../../xml/prefixes";
import { namespacesInScope, prefixOf } from "../../xml/scopes";
import { attributeOf, type XmlElement } from "../../xml/tree";
import { withAttributes, writeIn, wsse } from "../drafts";
import { actorOf, edited, type Envelope, securityHeaders } from "../envelope";
import { describePart, elementsOf, type Part } from "../parts";
import type { HeaderStep } from "../steps";

/** A request on its way out, and the Security header that its steps write to. */
export interface Outgoing {
  readonly envelope: Envelope;
  readonly security: XmlElement;
  readonly settings: HeaderStep;
}

/** Uses the header that the user wrote for this actor, or adds one. */
export function withSecurityHeader(envelope: Envelope, settings: HeaderStep): Outgoing {
  const { root, header } = envelope;
  const security = headerFor(envelope, settings);
  if (security) {
    const request = { envelope, security, settings };
    if (!settings.mustUnderstand || attributeOf(security, "mustUnderstand", root.namespace)) return request;
    return change(request, [newAttribute(security, root.namespace, "mustUnderstand", mustUnderstand(root))]);
  }
  const block = withAttributes(wsse("Security"), soapAttributes(root, settings));
  const edit = header
    ? insertionInto(header, writeIn(header, block, [NS.wsu]), header.children[0])
    : insertionInto(
        root,
        writeIn(root, element(qname(root.namespace, "Header"), {}, [block]), [NS.wsu]),
        root.children[0],
      );
  return change({ envelope, settings }, [edit]);
}

export function change(request: Omit<Outgoing, "security">, edits: readonly Edit[]): Outgoing {
  const { settings } = request;
  const envelope = edited(request.envelope, edits);
  const security = headerFor(envelope, settings);
  if (!security) throw new Error("An edit removed the Security header");
  return { envelope, security, settings };
}

/** Adds to the header, before the first child that `precedes` accepts or else at the end. */
export function addition(
  { security }: Outgoing,
  drafts: readonly (ElementDraft | undefined)[],
  precedes: (child: XmlElement) => boolean,
): Edit {
  const markup = drafts.map((draft) => (draft ? writeIn(security, draft) : "")).join("");
  return insertionInto(security, markup, security.children.find(precedes));
}

/** A receiver works through the header from the top, so these stand in the order of their undoing. */
export function isOperation({ namespace }: XmlElement): boolean {
  return namespace === NS.ds || namespace === NS.xenc;
}

export function soapAttributes(root: XmlElement, settings: HeaderStep): AttributeDraft[] {
  const values = {
    mustUnderstand: settings.mustUnderstand && mustUnderstand(root),
    [SOAP[versionOfNamespace(root.namespace) ?? "1.1"].roleAttribute]: settings.actor,
  };
  return Object.entries(values).flatMap(([name, value]) => (value ? { name: qname(root.namespace, name), value } : []));
}

/** Adds an attribute to a start tag, leaving the rest of the tag as it was written. */
export function newAttribute(owner: XmlElement, namespace: string, localName: string, value: string): Edit {
  const known = prefixOf(owner.scope, namespace);
  const prefix = known || choosePrefix(namespace, namespacesInScope(owner.scope));
  const at = owner.start + "<".length + owner.name.length;
  const declaration = known ? "" : ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
  return { start: at, end: at, text: `${declaration} ${prefix}:${localName}="${escapeAttribute(value)}"` };
}

export function chosenElements(request: Outgoing, parts: readonly Part[], verb: "sign" | "encrypt"): XmlElement[] {
  const chosen = parts.flatMap((part) => {
    const found = elementsOf(part, request.envelope, request.security);
    if (found.length > 0 || part.optional) return found;
    throw new Failure(
      `The request has no part ${describePart(part)} to ${verb}. Steps apply in the order written: ` +
        `add it before @wss ${verb}, take it out of parts=, or end it with ? if it may be absent.`,
    );
  });
  if (chosen.length === 0)
    throw new Failure(`The request has none of the parts that @wss ${verb} names. Change parts=.`);
  return [...new Set(chosen)];
}

function headerFor(envelope: Envelope, { actor }: HeaderStep): XmlElement | undefined {
  const wanted = actor === `${NS.env}/role/ultimateReceiver` ? undefined : actor;
  const [found, other] = securityHeaders(envelope).filter((block) => actorOf(block, envelope) === wanted);
  if (other) throw new Failure("The request has two Security headers for the same actor. Merge them into one.");
  return found;
}

function mustUnderstand(root: XmlElement): string {
  return root.namespace === NS.env ? "true" : "1";
}
