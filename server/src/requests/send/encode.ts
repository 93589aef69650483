// The second stage of a send: secures the envelope and makes the bytes.

import { Failure } from "../../base/problem";
import { ACCEPT_ENCODING, compress } from "../../codecs/compression";
import { encodeMessage } from "../../codecs/encode";
import type { CodecName, EncodeOptions, Message } from "../../codecs/message";
import { acceptHeader } from "../../codecs/negotiation";
import { bytesPayload, type Payload } from "../../codecs/payload";
import type { Spool } from "../../codecs/spool";
import { inlineAttachments } from "../../codecs/xop";
import { type Header, headerValue } from "../../http/headers";
import { isForResponse } from "../../security/steps";
import { binaryElementsIn } from "../../soap/places";
import { envelopeIn } from "../checks/request";
import { policyFor } from "../target";
import { payloadOf } from "./body";
import type { Composed } from "./compose";
import type { RequestSent } from "./outcome";
import { openAttachments } from "./settings";

export interface Encoded {
  readonly sent: RequestSent;
  readonly payload: Payload | undefined;
  readonly warnings: readonly string[];
}

/** Secures and packs a request. The payload lasts as long as the spool. */
export async function encodeRequest(composed: Composed, spool: Spool): Promise<Encoded> {
  const { method, url, body, pieces, settings, envelope } = composed;
  const attachments = await openAttachments(settings);
  const codec = codecOf(composed);
  const contentType = headerValue(composed.headers, "Content-Type") ?? "text/xml; charset=utf-8";
  const isXml = !pieces && /^\s*</.test(body);
  if (!isXml && (codec !== "text" || attachments.length > 0 || !settings.security.every(isForResponse))) {
    throw new Failure("@codec, @attach and @wss need an envelope as the request's body. Write one, or remove them.");
  }
  const message = await secured({ envelope: body, contentType, attachments }, codec, composed);
  const encoded = isXml ? await encodeMessage(message, codec, contractHints(composed)) : undefined;
  const plain =
    encoded?.payload ?? (pieces && (await payloadOf(pieces))) ?? (body === "" ? undefined : bytesPayload(body));

  const usual = {
    ...(encoded && { "Content-Type": encoded.contentType, ...encoded.headers }),
    Accept: envelope ? acceptHeader(codec, contentType) : "*/*",
    "Accept-Encoding": ACCEPT_ENCODING,
  };
  const headers = [
    ...composed.headers.map(([name, value]): Header => [
      name,
      (/^content-type$/i.test(name) && encoded?.contentType) || value,
    ]),
    ...Object.entries(usual).filter(([name]) => headerValue(composed.headers, name) === undefined),
  ];
  return {
    sent: { method, url, headers, envelope: message.envelope, codec, attachments },
    payload: plain && (await compress(plain, headerValue(headers, "Content-Encoding"), spool)),
    warnings: encoded?.warnings ?? [],
  };
}

export function codecOf({ settings, lookup, envelope }: Composed): CodecName {
  if (settings.codec) return settings.codec;
  if (lookup.target?.operation.input?.attachments.length && settings.attachments.length > 0) return "swa";
  // A policy that only offers MTOM counts too: Metro's always does, and answers with attachments only to MTOM.
  return settings.attachments.length > 0 || (envelope && policyFor(lookup)?.mtom) ? "mtom" : "text";
}

async function secured(message: Message, codec: CodecName, { settings }: Composed): Promise<Message> {
  const { security, resolvePath } = settings;
  if (security.every(isForResponse)) return message;
  // What is signed or encrypted is the envelope with its XOP parts in place. SwA parts stay outside.
  const covers = codec !== "swa" && security.some(({ kind }) => kind === "sign" || kind === "encrypt");
  const whole = covers ? await inlineAttachments(message) : message;
  const { secureEnvelope } = await import("../../security/outgoing/secure");
  return { ...whole, envelope: await secureEnvelope(whole.envelope, security, { resolvePath }) };
}

function contractHints({ lookup: { target } }: Composed): EncodeOptions {
  if (!target) return {};
  const { operation } = target;
  return {
    mimeParts: operation.input?.attachments.map(({ part }) => part.name),
    binaryElements(document) {
      const envelope = envelopeIn(document);
      return envelope ? binaryElementsIn({ envelope, operation, direction: "request" }) : [];
    },
  };
}
