import { encodeMessage } from "../codecs/encode";
import { type Attachment, type CodecName, OCTETS } from "../codecs/message";
import { bytesPayload, readPayload } from "../codecs/payload";
import { addressingActionOf, undeclaredFaultAction } from "../soap/actions";
import { addHeaderBlocks } from "../soap/add-headers";
import { replyHeaders } from "../soap/addressing";
import { type Envelope, readEnvelope, writeEnvelope } from "../soap/envelope";
import { draftFault, httpStatusOfFault } from "../soap/faults";
import { contentTypeOf } from "../soap/http-binding";
import { sampleFault, sampleMessage } from "../soap/samples/messages";
import type { SampleAttachment } from "../soap/samples/values";
import type { SoapVersion } from "../wsdl/model";
import type { BoundMessage, BoundOperation } from "../wsdl/operations";
import { parseXml } from "../xml/parse";
import { isNamed } from "../xml/tree";
import type { Refusal, Reply } from "./exchange";

/** How to speak to the caller. */
export interface Manner {
  readonly version: SoapVersion;
  readonly codec: CodecName;
  /** Where it has WS-Addressing headers, the reply gets those that answer them. */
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
  const reply = await encodeReply(200, content, { ...manner, codec: codecForReferences(content, manner.codec) });
  if (isPlain) plainReplies.set(sample, reply);
  return reply;
}

/** A swaRef or a MIME part cannot be inlined, so it takes a multipart whatever the caller sent. */
export function codecForReferences({ attachments }: Content, codec: CodecName): CodecName {
  return attachments.length > 0 ? "swa" : codec;
}

export function faultReply(refused: Refusal, manner: Manner): Promise<Reply> {
  const { version } = manner;
  // The reason quotes the request, which may hold characters that XML cannot.
  const reason = refused.reason.replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD");
  const envelope = writeEnvelope(draftFault(version, { ...refused, reason }));
  const content = addressed({ envelope, attachments: [], message: undefined }, manner);
  return encodeReply(refused.status ?? httpStatusOfFault(version, refused.code), content, manner);
}

/** With those WS-Addressing headers that the request calls for and the content lacks. */
export function addressed(content: Content, { request }: Manner, operation?: BoundOperation): Content {
  const { message } = content;
  const blocks =
    request &&
    replyHeaders(request, (version) =>
      operation && message ? addressingActionOf(operation, message, version) : undeclaredFaultAction(version),
    );
  if (!blocks?.length) return content;
  const envelope = readEnvelope(parseXml(content.envelope));
  if (envelope.kind !== "envelope") return content;
  const lacking = blocks.filter(
    ({ name }) => !envelope.headerBlocks.some((own) => isNamed(own, name.namespace, name.localName)),
  );
  return { ...content, envelope: addHeaderBlocks(envelope, lacking) };
}

export async function encodeReply(
  status: number,
  { envelope, attachments, message }: Content,
  { version, codec }: Manner,
  contentType = contentTypeOf(version),
): Promise<Reply> {
  const mimeParts = message?.attachments.map(({ part }) => part.name);
  const encoded = await encodeMessage({ envelope, attachments, contentType }, codec, { mimeParts });
  return {
    status,
    headers: [["Content-Type", encoded.contentType], ...Object.entries(encoded.headers)],
    body: attachments.length === 0 ? await readPayload(encoded.payload) : encoded.payload,
    envelope,
  };
}
