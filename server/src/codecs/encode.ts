import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { parseXml } from "../xml/parser/parse";
import { encodeText } from "./charset";
import type { CodecName, EncodedMessage, EncodeOptions, Message } from "./message";
import { contentIdOfPart, newContentId } from "./mime/content-id";
import { formatMediaType, isSoap12, MEDIA, parseMediaType } from "./mime/media-type";
import { writeParts } from "./mime/write-parts";
import { bytesPayload } from "./payload";
import { danglingReferences, describeDangling, inlineAttachments, optimise, referencesIn } from "./xop";

type Encoder = (message: Message, options: EncodeOptions) => Promise<EncodedMessage>;

const ENCODERS: Readonly<Record<CodecName, Encoder>> = {
  text: async (message) => asText(await selfContained(message)),
  fastinfoset: async (message) => asFastInfoset(await selfContained(message)),
  mtom: (message, options) => asMultipart(optimise(message, options), "mtom"),
  swa: (message, options) => asMultipart(withPartIds(message, options), "swa"),
};

/** Throws a `Failure` where the codec cannot carry all of the message. */
export async function encodeMessage(
  message: Message,
  codec: CodecName,
  options: EncodeOptions = {},
): Promise<EncodedMessage> {
  const encoded = await ENCODERS[codec](message, options);
  const dangling = danglingReferences(message);
  if (dangling.length === 0) return encoded;
  return { ...encoded, warnings: [...encoded.warnings, `${describeDangling(dangling)} Attach a file under it.`] };
}

async function selfContained(message: Message): Promise<Message> {
  const whole = await inlineAttachments(message);
  const [left] = whole.attachments;
  if (!left) return whole;
  throw new Failure(
    `No element holds ${quoted(`cid:${left.id}`)}, so that attachment would not be sent. ` +
      "Write it as an element's text, or use the swa codec, which needs no reference.",
  );
}

async function asText({ envelope, contentType }: Message): Promise<EncodedMessage> {
  const named = parseMediaType(contentType).parameters.charset;
  const { bytes, charset, warnings } = await encodeText(envelope, named);
  // Without a charset, older servers read text/xml as ASCII or Latin-1.
  const asWritten = named !== undefined || (bytes.length === envelope.length && !/[^\0-\x7f]/.test(envelope));
  return {
    contentType: asWritten ? contentType : formatMediaType(contentType.replace(/; *$/, ""), { charset }),
    headers: {},
    payload: bytesPayload(bytes),
    warnings,
  };
}

async function asFastInfoset({ envelope, contentType }: Message): Promise<EncodedMessage> {
  const { encodeFastInfoset } = await import("./fast-infoset/encoder");
  const { essence, parameters } = parseMediaType(contentType);
  const type = isSoap12(essence) ? MEDIA.fastInfoset12 : MEDIA.fastInfoset11;
  return {
    contentType: formatMediaType(type, { action: parameters.action }),
    headers: {},
    payload: bytesPayload(encodeFastInfoset(envelope)),
    warnings: [],
  };
}

async function asMultipart(message: Message, codec: "mtom" | "swa"): Promise<EncodedMessage> {
  const { essence, parameters } = parseMediaType(message.contentType);
  const { action } = parameters;
  const { bytes, charset, warnings } = await encodeText(message.envelope, parameters.charset);
  const info = codec === "mtom" ? formatMediaType(essence, { action }) : undefined;
  const type = codec === "mtom" ? MEDIA.xop : essence;
  const root = {
    id: newContentId(),
    type: formatMediaType(type, codec === "mtom" ? { charset, type: info } : { charset, action }),
    payload: bytesPayload(bytes),
  };
  const { boundary, payload } = writeParts([root, ...message.attachments]);
  // MTOM puts the action inside start-info, while WCF and Axis2 look for it beside that. It goes in both places.
  const outer = { type, boundary, start: `<${root.id}>`, "start-info": info, action };
  return { contentType: formatMediaType(MEDIA.related, outer), headers: { "MIME-Version": "1.0" }, payload, warnings };
}

function withPartIds(message: Message, { mimeParts = [] }: EncodeOptions): Message {
  if (mimeParts.length === 0) return message;
  const references = referencesIn(parseXml(message.envelope), message.attachments);
  const referred = new Set(references.map(({ attachment }) => attachment));
  const attachments = message.attachments.map((attachment) =>
    mimeParts.includes(attachment.id) && !referred.has(attachment)
      ? { ...attachment, id: contentIdOfPart(attachment.id) }
      : attachment,
  );
  return { ...message, attachments };
}
