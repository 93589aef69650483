import type { XmlDocument, XmlElement } from "../xml/tree";
import type { Payload } from "./payload";

export const CODEC_NAMES = ["text", "mtom", "swa", "fastinfoset"] as const;
export type CodecName = (typeof CODEC_NAMES)[number];

/** A message as it is before any codec writes it, and after any codec has read it. */
export interface Message {
  /** XML text. It refers to attachments as `cid:ID`, or by `xop:Include`. */
  readonly envelope: string;
  /** That of the plain envelope: text/xml, or application/soap+xml with its action. */
  readonly contentType: string;
  readonly attachments: readonly Attachment[];
  /** What `inlineAttachments` put into the envelope, by its base64. MTOM sends those as the parts that they were. */
  readonly inlined?: ReadonlyMap<string, Attachment>;
}

export interface Attachment {
  /** The Content-ID, without angle brackets. Never trust it as a file name. */
  readonly id: string;
  readonly type: string;
  readonly payload: Payload;
  /** Without folders. */
  readonly fileName?: string;
  /** The Content-Location, by which SwA may also refer to a part. */
  readonly location?: string;
}

export interface EncodeOptions {
  /** MTOM: the elements that the contract types as base64Binary. Without it, the look of a value decides. */
  readonly binaryElements?: (envelope: XmlDocument) => Iterable<XmlElement>;
  /** SwA: the names of the WSDL parts that are bound by `mime:content`. An attachment with such an id is that part. */
  readonly mimeParts?: readonly string[];
}

export interface EncodedMessage {
  readonly contentType: string;
  /** Further HTTP headers. */
  readonly headers: Readonly<Record<string, string>>;
  readonly payload: Payload;
  readonly warnings: readonly string[];
}

export type BodyKind = "soap" | "xml" | "html" | "json" | "text" | "empty" | "binary";

export interface DecodedMessage {
  readonly codec: CodecName;
  /** What `message.envelope` holds. A binary body has no text, and is the first attachment. */
  readonly kind: BodyKind;
  readonly message: Message;
  readonly warnings: readonly string[];
  /** A part of the body is missing or was refused, and a warning says why. What could be read is in `message`. */
  readonly incomplete: boolean;
}

export const OCTETS = "application/octet-stream";
