import { encodeMessage } from "../codecs/encode";
import { type Attachment, type CodecName, OCTETS } from "../codecs/message";
import { bytesPayload, readPayload } from "../codecs/payload";
import { referencesIn } from "../codecs/xop";
import { withId, wsse, wsu } from "../security/drafts";
import { addressingActionOf, undeclaredFaultAction } from "../soap/actions";
import { addHeaderBlocks } from "../soap/add-headers";
import { replyHeaders } from "../soap/addressing";
import { type Envelope, readEnvelope, writeEnvelope } from "../soap/envelope";
import { draftFault, httpStatusOfFault } from "../soap/faults";
import { contentTypeOf } from "../soap/http-binding";
import { binaryElementsIn } from "../soap/places";
import { sampleFault, sampleMessage } from "../soap/samples/messages";
import type { SampleAttachment } from "../soap/samples/values";
import type { SoapVersion } from "../wsdl/model";
import type { BoundMessage, BoundOperation } from "../wsdl/operations";
import type { ElementDraft } from "../xml/draft";
import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parser/parse";
import { childNamed, isNamed, type XmlDocument, type XmlElement } from "../xml/tree";
import type { Refusal, Reply } from "./exchange";

/** How to speak to the caller. */
export interface Manner {
  readonly version: SoapVersion;
  readonly codec: CodecName;
  /** Where it has WS-Addressing headers or a Timestamp, the reply gets those that answer them. */
  readonly request?: Envelope | undefined;
}

/** A reply's message before a codec writes it. */
export interface Content {
  readonly envelope: string;
  readonly attachments: readonly Attachment[];
  /** The output or the declared fault that it is. */
  readonly message: BoundMessage | undefined;
}

export const ACCEPTED: Reply = { status: 202, headers: [], body: Buffer.alloc(0) };

const TIMESTAMP_MS = 300_000;

const samples = new WeakMap<BoundMessage, Content>();

/** Of the operation's output or one of its faults. The same object each time. */
export function sampleContent(operation: BoundOperation, message: BoundMessage): Content {
  let content = samples.get(message);
  if (!content) {
    const sample =
      message === operation.output ? sampleMessage(operation, "response") : sampleFault(operation, message);
    const attachments = sample.attachments.map(sampleAttachment);
    samples.set(message, (content = { envelope: writeEnvelope(sample.envelope), attachments, message }));
  }
  return content;
}

function sampleAttachment({ id, mediaType = OCTETS }: SampleAttachment): Attachment {
  const type = /^[\w.+-]+\/[\w.+-]+$/.test(mediaType) ? mediaType : OCTETS;
  return { id, type, payload: bytesPayload(/[/+]xml$/.test(type) ? "<sample/>" : "A sample attachment.") };
}

const plainReplies = new WeakMap<Content, Reply>();

export async function sampleReply(operation: BoundOperation, manner: Manner): Promise<Reply> {
  if (!operation.output) return ACCEPTED;
  const sample = sampleContent(operation, operation.output);
  const content = addressed(sample, manner, operation);
  const isPlain = content === sample && manner.codec === "text";
  const known = isPlain ? plainReplies.get(sample) : undefined;
  if (known) return known;
  const reply = await encodeReply(200, content, manner, operation);
  if (isPlain) plainReplies.set(sample, reply);
  return reply;
}

export function faultReply(refused: Refusal, manner: Manner): Promise<Reply> {
  const { version } = manner;
  // The reason quotes the request, which may hold characters that XML cannot.
  const reason = refused.reason.replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD");
  const envelope = writeEnvelope(draftFault(version, { ...refused, reason }));
  const content = addressed({ envelope, attachments: [], message: undefined }, manner);
  return encodeReply(refused.status ?? httpStatusOfFault(version, refused.code), content, manner);
}

/** With those headers of WS-Addressing and WS-Security that the request calls for and the content lacks. */
export function addressed(content: Content, { request }: Manner, operation?: BoundOperation): Content {
  const { message } = content;
  if (!request) return content;
  const addressing = replyHeaders(request, (version) =>
    operation && message ? addressingActionOf(operation, message, version) : undeclaredFaultAction(version),
  );
  const blocks = [...(addressing ?? []), ...securityHeaders(request)];
  if (blocks.length === 0) return content;
  const envelope = readEnvelope(parseXml(content.envelope));
  if (envelope.kind !== "envelope") return content;
  const lacking = blocks.filter(
    ({ name }) => !envelope.headerBlocks.some((own) => isNamed(own, name.namespace, name.localName)),
  );
  return { ...content, envelope: addHeaderBlocks(envelope, lacking) };
}

/** WCF refuses a reply without a Timestamp to a request that had one. Others may refuse one that they must understand. */
function securityHeaders({ headerBlocks }: Envelope): ElementDraft[] {
  const isStamped = headerBlocks.some(
    (block) => isNamed(block, NS.wsse, "Security") && childNamed(block, NS.wsu, "Timestamp"),
  );
  if (!isStamped) return [];
  const now = Date.now();
  const times = [
    wsu("Created", {}, new Date(now).toISOString()),
    wsu("Expires", {}, new Date(now + TIMESTAMP_MS).toISOString()),
  ];
  return [wsse("Security", {}, withId("_0", wsu("Timestamp", {}, ...times)))];
}

export async function encodeReply(
  status: number,
  content: Content,
  manner: Manner,
  operation?: BoundOperation,
  chosenCodec?: CodecName,
): Promise<Reply> {
  const { envelope, attachments, message } = content;
  const binaryElements = (document: XmlDocument): Iterable<XmlElement> => {
    const read = readEnvelope(document);
    const isKnown = operation && read.kind === "envelope";
    return isKnown ? binaryElementsIn({ envelope: read, operation, direction: "response", authored: true }) : [];
  };
  const codec = chosenCodec ?? (needsSwa(content, binaryElements) ? "swa" : manner.codec);
  const encoded = await encodeMessage({ envelope, attachments, contentType: contentTypeOf(manner.version) }, codec, {
    mimeParts: message?.attachments.map(({ part }) => part.name),
    binaryElements,
  });
  return {
    status,
    headers: [["Content-Type", encoded.contentType], ...Object.entries(encoded.headers)],
    body: attachments.length === 0 ? await readPayload(encoded.payload) : encoded.payload,
    envelope,
  };
}

/** Only base64 content can be inlined or optimised. A swaRef or a MIME part takes SwA, whatever the caller sent. */
function needsSwa(
  { envelope, attachments }: Content,
  binaryElements: (document: XmlDocument) => Iterable<XmlElement>,
): boolean {
  if (attachments.length === 0) return false;
  const document = parseXml(envelope);
  const binary = new Set(binaryElements(document));
  const inline = referencesIn(document, attachments).filter(({ element, included }) => included || binary.has(element));
  return attachments.some((attachment) => !inline.some((reference) => reference.attachment === attachment));
}
