// Which codecs a request asks for, and which one a reply uses.

import type { CodecName } from "./message";
import { isFastInfoset, isSoap12, MEDIA, parseMediaType } from "./mime/media-type";

/** The Accept header of a request that goes out in this codec, given its plain content type. */
export function acceptHeader(codec: CodecName, contentType: string): string {
  const soap12 = isSoap12(parseMediaType(contentType).essence);
  const always = [soap12 ? MEDIA.soap12 : MEDIA.soap11, MEDIA.related, "*/*;q=0.1"];
  if (codec === "mtom") always.unshift(MEDIA.xop);
  if (codec === "fastinfoset") always.unshift(soap12 ? MEDIA.fastInfoset12 : MEDIA.fastInfoset11);
  return always.join(", ");
}

/** The codec for the reply to a request: the one that its Accept header names, else its own. */
export function replyCodec(requestCodec: CodecName, accept = ""): CodecName {
  const accepted = accept
    .split(",")
    .map((range) => parseMediaType(range))
    .filter(({ parameters }) => Number(parameters.q ?? 1) > 0)
    .map(({ essence }) => essence);
  if (requestCodec === "mtom" || requestCodec === "swa") return requestCodec;
  if (accepted.some(isFastInfoset)) return "fastinfoset";
  if (accepted.includes(MEDIA.xop)) return "mtom";
  return accepted.includes(MEDIA.soap11) || accepted.includes(MEDIA.soap12) ? "text" : requestCodec;
}
