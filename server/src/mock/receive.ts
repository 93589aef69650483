import { isAscii } from "node:buffer";
import { megabytes } from "../base/limits";
import { Failure } from "../base/problem";
import { decompress } from "../codecs/compression";
import { decodeMessage } from "../codecs/decode";
import type { DecodedMessage } from "../codecs/message";
import type { Spool } from "../codecs/spool";
import { type Call, type Refusal, refusal } from "./exchange";

/** Lower than the limit on a response, since a mock has several requests in memory at once. */
export const MAX_ENVELOPE_BYTES = 50_000_000;

/** A body up to this size is read whole before anything else is done. */
export const SMALL_BYTES = 256_000;

const PLAIN_TYPE = /^(?:text\/xml|application\/soap\+xml)(?!.*charset=(?!"?utf-8))/i;

/** A short way for most requests: small, uncompressed and in ASCII. Undefined for any other. */
export function receivePlain({ headers, body }: Call): DecodedMessage | undefined {
  const contentType = headers["content-type"] ?? "";
  const isSmall = Buffer.isBuffer(body) && body.length <= SMALL_BYTES && !headers["content-encoding"];
  // UTF-16 without a byte-order mark is all ASCII bytes too.
  if (!isSmall || !PLAIN_TYPE.test(contentType) || !isAscii(body) || body.includes(0)) return undefined;
  const message = { envelope: body.toString("latin1"), contentType, attachments: [] };
  return { codec: "text", kind: "xml", message, warnings: [], incomplete: false };
}

/** Reads a request's body. The limit is on its envelope: attachments go to the spool, whatever their size. */
export async function receive({ headers, body }: Call, limit: number, spool: Spool): Promise<DecodedMessage | Refusal> {
  const tooLarge = (): Refusal =>
    refusal(
      `The envelope is larger than the mock's limit of ${megabytes(limit)}. Send large data as an attachment, or raise --max-envelope.`,
      { status: 413 },
    );
  const bodyLimit = /^\s*multipart\//i.test(headers["content-type"] ?? "") ? Infinity : limit;
  const { "content-length": length, "content-encoding": coding } = headers;
  if (Number(length) > bodyLimit) return tooLarge();
  if (coding && !/^(?:\s*(?:(?:x-)?gzip|deflate|br|identity|utf-?8)\s*(?:,|$))+$/i.test(coding)) {
    return refusal("The mock cannot undo this Content-Encoding. Use gzip, deflate or br.", { status: 415 });
  }

  const sent = await spool.collect(Buffer.isBuffer(body) ? [body] : upTo(bodyLimit + 1, body));
  if (sent.payload.length > bodyLimit) return tooLarge();
  if (sent.error instanceof Failure) return refusal(sent.error.message, { code: "Receiver" });
  if (sent.error) return refusal("The caller hung up before the request was complete.", { status: 400 });
  const { payload, error } = coding ? await decompress(sent.payload, coding, spool, bodyLimit + 1) : sent;
  if (payload.length > bodyLimit) return tooLarge();
  if (error) return refusal(`The body is not whole ${coding ?? ""} data. Correct Content-Encoding.`, { status: 400 });

  const decoded = await decodeMessage(headers, payload, spool);
  if (decoded.message.envelope.length > limit) return tooLarge();
  return decoded.incomplete ? refusal(decoded.warnings.join(" ")) : decoded;
}

/** Keeps little more than `limit` bytes. The rest is read and dropped, so that the caller gets to read the refusal. */
async function* upTo(limit: number, chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  let length = 0;
  for await (const chunk of chunks) {
    if (length < limit) yield chunk;
    length += chunk.length;
    if (length > 2 * limit) return;
  }
}
