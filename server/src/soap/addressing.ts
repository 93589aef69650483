import type { Problem } from "../base/problem";
import { quoted } from "../base/wording";
import type { AddressingVersion } from "../wsdl/policy/model";
import { element, type ElementDraft } from "../xml/draft";
import { qname } from "../xml/names";
import { NS } from "../xml/namespaces";
import { contentSpan, nameSpan } from "../xml/spans";
import { childNamed, isNamed, valueOf, type XmlElement } from "../xml/tree";
import { trimSpace } from "../xml/white-space";
import { addHeaderBlocks } from "./add-headers";
import type { Envelope } from "./envelope";
import { readFault } from "./faults";
import { soapProblem } from "./rules";

export const ADDRESSING = {
  "1.0": { namespace: NS.wsa, anonymous: `${NS.wsa}/anonymous` },
  "2004": { namespace: NS.wsa2004, anonymous: `${NS.wsa2004}/role/anonymous` },
} as const;

/** The WS-Addressing headers of a message. */
export interface Addressing {
  readonly version: AddressingVersion;
  readonly action: string | undefined;
  readonly messageId: string | undefined;
  readonly to: string | undefined;
  readonly replyTo: string | undefined;
}

/** Undefined where the envelope has no WS-Addressing header. */
export function readAddressing(envelope: Envelope): Addressing | undefined {
  const namespace = envelope.headerBlocks.find(
    (block) => block.namespace === NS.wsa || block.namespace === NS.wsa2004,
  )?.namespace;
  const { header } = envelope;
  if (!namespace || !header) return undefined;
  const textOf = (parent: XmlElement | undefined, localName: string): string | undefined => {
    const child = parent && childNamed(parent, namespace, localName);
    return child && trimSpace(child.text);
  };
  return {
    version: namespace === NS.wsa ? "1.0" : "2004",
    action: textOf(header, "Action"),
    messageId: textOf(header, "MessageID"),
    to: textOf(header, "To"),
    replyTo: textOf(childNamed(header, namespace, "ReplyTo"), "Address"),
  };
}

export interface RequestAddressing {
  /** Where the envelope has WS-Addressing headers already, their version is kept instead. */
  readonly version: AddressingVersion;
  /** See `addressingActionOf`. */
  readonly action: string;
  readonly to: string;
  /** False for a one-way operation. */
  readonly expectsReply?: boolean;
  /** A new UUID by default. */
  readonly messageId?: string;
}

/** The envelope's text with those headers that it lacks, and the message ID that it then has. */
export function addAddressing(envelope: Envelope, wanted: RequestAddressing): { text: string; messageId: string } {
  const written = readAddressing(envelope);
  const { namespace, anonymous } = ADDRESSING[written?.version ?? wanted.version];
  const messageId = written?.messageId ?? wanted.messageId ?? newMessageId();
  const block = (localName: string, content: string | ElementDraft): ElementDraft =>
    element(qname(namespace, localName), [], [content]);
  const blocks = [
    block("Action", wanted.action),
    block("MessageID", messageId),
    ...(wanted.expectsReply === false ? [] : [block("ReplyTo", block("Address", anonymous))]),
    block("To", wanted.to),
  ].filter(({ name }) => !envelope.headerBlocks.some((own) => isNamed(own, namespace, name.localName)));
  return { text: addHeaderBlocks(envelope, blocks), messageId };
}

/** The header blocks that answer those of a request, in its version. None where it has none. */
export function replyHeaders(request: Envelope, actionIn: (version: AddressingVersion) => string): ElementDraft[] {
  const addressing = readAddressing(request);
  if (!addressing) return [];
  const { namespace, anonymous } = ADDRESSING[addressing.version];
  const values = {
    Action: actionIn(addressing.version),
    MessageID: newMessageId(),
    RelatesTo: addressing.messageId,
    To: addressing.replyTo ?? anonymous,
  };
  return Object.entries(values).flatMap(([localName, value]) =>
    value === undefined ? [] : element(qname(namespace, localName), [], [value]),
  );
}

function newMessageId(): string {
  return `urn:uuid:${crypto.randomUUID()}`;
}

/** WS-Addressing Core §3.4: a reply names the message that it answers. */
export function checkRelatesTo(response: Envelope, messageId: string): Problem[] {
  const replies = response.headerBlocks.filter(
    (block) =>
      (isNamed(block, NS.wsa, "RelatesTo") || isNamed(block, NS.wsa2004, "RelatesTo")) &&
      /(^|[/:])reply$/i.test(trimSpace(valueOf(block, "RelationshipType") ?? "reply")),
  );
  const [first] = replies;
  if (replies.some((block) => trimSpace(block.text) === messageId)) return [];
  // A fault may come from a part of the server that had not read the request's headers.
  if (readFault(response) && (!first || trimSpace(first.text).endsWith("/unspecified"))) return [];
  if (!first) {
    const message =
      "The response has no RelatesTo header, though the request had a MessageID. The service may not use WS-Addressing.";
    return [soapProblem("missing-relates-to", nameSpan(response.header ?? response.root), message)];
  }
  const message = `The response answers another message: the request's MessageID was ${quoted(messageId)}. Look for a cache or a proxy that mixes up answers.`;
  return [soapProblem("wrong-relates-to", contentSpan(first), message)];
}
