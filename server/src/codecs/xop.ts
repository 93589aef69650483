import { LIMITS } from "../base/limits";
import { quoted } from "../base/wording";
import { element as draft } from "../xml/draft";
import { qname } from "../xml/names";
import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parser/parse";
import { childNamed, valueOf, walk, type XmlDocument, type XmlElement } from "../xml/tree";
import { writeXml } from "../xml/writer";
import { canonicalBase64, LARGE_BASE64 } from "./base64";
import { type Attachment, type EncodeOptions, type Message, OCTETS } from "./message";
import { attachmentFinder, cidUrl, newContentId } from "./mime/content-id";
import { bytesPayload, readPayload, tooLarge } from "./payload";

// XOP 1.0: the content of an element moves between the envelope and a MIME part. Nothing else in the text changes.

export interface Reference {
  readonly element: XmlElement;
  readonly url: string;
  /** The element holds an `xop:Include`, and not the URL as its text. */
  readonly included: boolean;
  readonly attachment: Attachment | undefined;
}

/** The elements whose content is `cid:ID` or an `xop:Include`, in document order. */
export function referencesIn({ root }: XmlDocument, attachments: readonly Attachment[]): Reference[] {
  const find = attachmentFinder(attachments);
  const references: Reference[] = [];
  if (!root) return references;
  walk(root, (element) => {
    const { children, text } = element;
    const include = children.length === 1 ? childNamed(element, NS.xop, "Include") : undefined;
    const url = include ? (valueOf(include, "href") ?? "").trim() : children.length === 0 ? text.trim() : "";
    if (!include && !/^cid:/i.test(url)) return true;
    references.push({ element, url, included: include !== undefined, attachment: find(url) });
    return false;
  });
  return references;
}

/** The URLs in a message's envelope that name none of its attachments. */
export function danglingReferences({ envelope, attachments }: Message): string[] {
  if (!/cid:/i.test(envelope)) return [];
  const dangling = referencesIn(parseXml(envelope), attachments).filter(({ attachment }) => !attachment);
  return [...new Set(dangling.map(({ url }) => url))];
}

export function describeDangling(urls: readonly string[]): string {
  const more = urls.length > 1 ? ` and ${urls.length - 1} more` : "";
  return `The envelope refers to ${quoted(urls[0] ?? "")}${more}, but no attachment has that id.`;
}

/**
 * Puts attachments into the envelope as base64: the form that WS-Security signs and that a schema describes.
 * Those that nothing refers to remain attachments. A received message needs "includes", since a `cid:ID` that
 * arrives as text is a swaRef, and was signed as that text.
 */
export async function inlineAttachments(message: Message, which: "all" | "includes" = "all"): Promise<Message> {
  if (message.attachments.length === 0) return message;
  const references = referencesIn(parseXml(message.envelope), message.attachments).flatMap(
    ({ element, included, attachment }) => (attachment && (included || which === "all") ? { element, attachment } : []),
  );
  const growth = references.reduce((sum, { attachment }) => sum + Math.ceil(attachment.payload.length / 3) * 4, 0);
  if (message.envelope.length + growth > LIMITS.envelopeBytes) {
    throw tooLarge("The envelope with its attachments as base64", LIMITS.envelopeBytes);
  }
  const inlined = new Map(message.inlined);
  const contents = new Map<XmlElement, string>();
  for (const { element, attachment } of references) {
    const base64 = (await readPayload(attachment.payload)).toString("base64");
    contents.set(element, base64);
    if (base64 !== "") inlined.set(base64, attachment);
  }
  const used = new Set(references.map(({ attachment }) => attachment));
  return {
    envelope: withContents(message.envelope, contents),
    contentType: message.contentType,
    attachments: message.attachments.filter((attachment) => !used.has(attachment)),
    inlined,
  };
}

/** Gives `cid:ID` and large base64 values an `xop:Include` and a part each. */
export function optimise(message: Message, { binaryElements }: EncodeOptions = {}): Message {
  const document = parseXml(message.envelope);
  const parts = new Map<string, Attachment>();
  const contents = new Map<XmlElement, string>();
  const addPart = (element: XmlElement, attachment: Attachment): void => {
    // MTOM §4.3.1.1: no two xop:Include elements share a part.
    const id = parts.has(attachment.id) ? newContentId() : attachment.id;
    parts.set(id, { ...attachment, id, type: declaredType(element) ?? attachment.type });
    contents.set(element, writeXml(draft(qname(NS.xop, "Include"), { href: cidUrl(id) })));
  };

  const references = referencesIn(document, message.attachments);
  const referred = new Set(references.map(({ attachment }) => attachment));
  for (const { element, included, attachment } of references) {
    if (attachment && included && !parts.has(attachment.id)) parts.set(attachment.id, attachment);
    else if (attachment) addPart(element, attachment);
  }
  const typed = binaryElements && new Set(binaryElements(document));
  for (const element of leavesOf(document)) {
    const { text } = element;
    const original = message.inlined?.get(text);
    const large = text.length >= LARGE_BASE64 && (typed ? typed.has(element) : looksBinary(element));
    // A short value may equal an attachment by chance.
    const restored = original && (text.length >= 16 || typed?.has(element));
    if (!large && !restored && declaredType(element) === undefined) continue;
    if (element.contentEnd - element.contentStart !== text.length) continue;
    const bytes = canonicalBase64(text);
    if (bytes) addPart(element, original ?? { id: newContentId(), type: OCTETS, payload: bytesPayload(bytes) });
  }
  return {
    envelope: withContents(message.envelope, contents),
    contentType: message.contentType,
    attachments: [...parts.values(), ...message.attachments.filter((attachment) => !referred.has(attachment))],
  };
}

/** Security processors often run before MTOM is undone, so their keys and cipher text stay in the envelope. */
const SECURITY = new Set<string>([NS.wsse, NS.ds, NS.xenc]);

function leavesOf({ root }: XmlDocument): XmlElement[] {
  const leaves: XmlElement[] = [];
  if (!root) return leaves;
  walk(root, (element) => {
    if (SECURITY.has(element.namespace)) return false;
    if (element.children.length === 0) leaves.push(element);
    return true;
  });
  return leaves;
}

/** A long run of digits, of hexadecimal or of letters in one case is valid base64 too, but is hardly meant as that. */
function looksBinary({ text }: XmlElement): boolean {
  return /[+/=]/.test(text) || (/[a-z]/.test(text) && /[A-Z]/.test(text));
}

function declaredType(element: XmlElement): string | undefined {
  return valueOf(element, "contentType", NS.xmime) || valueOf(element, "contentType", NS.xmime2004) || undefined;
}

function withContents(text: string, contents: ReadonlyMap<XmlElement, string>): string {
  const pieces: string[] = [];
  let done = 0;
  for (const [element, content] of [...contents].sort(([a], [b]) => a.start - b.start)) {
    pieces.push(text.slice(done, element.contentStart), content);
    done = element.contentEnd;
  }
  return pieces.join("") + text.slice(done);
}
