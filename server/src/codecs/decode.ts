import { LIMITS } from "../base/limits";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { percentDecoded } from "../xml/escape";
import { NS } from "../xml/namespaces";
import { kindOfText } from "./body-kind";
import { decodeBodyText } from "./charset";
import { type Attachment, type DecodedMessage, OCTETS } from "./message";
import { withoutBrackets } from "./mime/content-id";
import { formatMediaType, isFastInfoset, isSoap12, MEDIA, type MediaType, parseMediaType } from "./mime/media-type";
import { type Part, readParts } from "./mime/read-parts";
import { type Payload, readPayload, readStart } from "./payload";
import type { Spool } from "./spool";
import { danglingReferences, describeDangling } from "./xop";

export type Headers = Readonly<Record<string, string | readonly string[] | undefined>>;

/**
 * Reads a body, whatever it holds; what is wrong with it comes back as warnings. Any Content-Encoding must
 * be undone first. The attachments last as long as the spool. An `xop:Include` stays in the envelope.
 */
export async function decodeMessage(headers: Headers, payload: Payload, spool: Spool): Promise<DecodedMessage> {
  const header = Object.entries(headers).find(([name]) => name.toLowerCase() === "content-type")?.[1];
  const contentType = (typeof header === "string" ? header : header?.at(-1)) ?? "";
  const multipart = parseMediaType(contentType).essence.startsWith("multipart/") && payload.length > 0;
  return multipart ? decodeMultipart(contentType, payload, spool) : decodeSingle(contentType, payload);
}

/** X.891 §12: an optional XML declaration, then the identification. */
const FAST_INFOSET = /^(?:<\?xml [^>]*encoding=.finf.[^>]*>)?\xe0\0\0/;

async function decodeSingle(contentType: string, payload: Payload): Promise<DecodedMessage> {
  const { essence, parameters } = parseMediaType(contentType);
  const codec = FAST_INFOSET.test((await readStart(payload, 80)).toString("latin1")) ? "fastinfoset" : "text";
  const warnings: string[] = [];
  if (payload.length > 0 && isFastInfoset(essence) !== (codec === "fastinfoset")) {
    const found = codec === "fastinfoset" ? "is Fast Infoset" : "is not Fast Infoset";
    warnings.push(`The Content-Type is ${quoted(essence)}, but the body ${found}. The sender should correct it.`);
  }
  const plainType = isFastInfoset(essence)
    ? formatMediaType(isSoap12(essence) ? MEDIA.soap12 : MEDIA.soap11, { action: parameters.action })
    : contentType;
  const opaque = (reasons: readonly string[]): DecodedMessage => ({
    codec,
    kind: "binary",
    message: { envelope: "", contentType: plainType, attachments: [{ id: "body", type: essence || OCTETS, payload }] },
    warnings: reasons,
    incomplete: reasons.length > 0,
  });

  let envelope: string;
  try {
    const bytes = await readPayload(payload, LIMITS.envelopeBytes, "The envelope");
    if (codec === "fastinfoset") envelope = (await import("./fast-infoset/decoder")).decodeFastInfoset(bytes);
    else {
      const { text, warning } = await decodeBodyText(bytes, parameters.charset);
      envelope = text;
      if (warning) warnings.push(warning);
    }
  } catch (error) {
    if (error instanceof Failure) return opaque([error.message]);
    throw error;
  }
  const kind = kindOfText(envelope, essence);
  if (kind === "binary") return opaque([]);
  return { codec, kind, message: { envelope, contentType: plainType, attachments: [] }, warnings, incomplete: false };
}

async function decodeMultipart(contentType: string, payload: Payload, spool: Spool): Promise<DecodedMessage> {
  const outer = parseMediaType(contentType);
  const { boundary: named, start } = outer.parameters;
  const warnings: string[] = [];
  let read = named ? await readParts(payload, named, spool) : undefined;
  if (!read?.parts.length) {
    const found = /^\s*--(\S{1,200})[ \t]*\r?\n/.exec((await readStart(payload, 1000)).toString("latin1"))?.[1];
    if (found !== undefined && found !== named) {
      read = await readParts(payload, found, spool);
      warnings.push(`The Content-Type does not name the body's boundary, ${quoted(found)}. The sender should add it.`);
    }
  }
  const { parts = [], failure } = read ?? {};
  const started = start === undefined ? parts[0] : parts.find((part) => isStart(part, start));
  const root = started ?? parts.find((part) => /xml|fastinfoset/.test(typeOf(part).essence)) ?? parts[0];
  if (!root) {
    const whole = await decodeSingle(contentType, payload);
    const warning = "The Content-Type is multipart, but no part of the body could be read. It is shown as it came.";
    return { ...whole, warnings: [warning, ...whole.warnings], incomplete: true };
  }
  if (!started) {
    const used = `part ${parts.indexOf(root) + 1} was read as the envelope`;
    warnings.push(`No part has the Content-ID ${quoted(start ?? "")} that "start" names, so ${used}.`);
  }

  const inner = await decodeSingle(root.headers.get("content-type") ?? "", root.payload);
  const others = parts.flatMap((part, index) => (part === root ? [] : attachmentOf(part, index)));
  const message = {
    envelope: inner.message.envelope,
    contentType: plainTypeOf(outer, parseMediaType(inner.message.contentType), inner.message.envelope),
    attachments: [...inner.message.attachments, ...others],
  };
  const xop = [typeOf(root), parseMediaType(outer.parameters.type)].some(({ essence }) => essence === MEDIA.xop);
  const dangling = danglingReferences(message);
  warnings.push(...(read?.warnings ?? []), ...inner.warnings);
  if (failure) warnings.push(failure);
  if (dangling.length > 0) warnings.push(`${describeDangling(dangling)} The sender left it out or misnamed it.`);
  const incomplete = inner.incomplete || failure !== undefined;
  return { codec: xop ? "mtom" : "swa", kind: inner.kind, message, warnings, incomplete };
}

function typeOf(part: Part): MediaType {
  return parseMediaType(part.headers.get("content-type"));
}

function isStart({ headers }: Part, start: string): boolean {
  return withoutBrackets(headers.get("content-id") ?? headers.get("content-location") ?? "") === withoutBrackets(start);
}

/** Stacks differ in which of four places they give the envelope's type and action. */
function plainTypeOf(outer: MediaType, root: MediaType, envelope: string): string {
  const nested = [root.parameters.type, outer.parameters["start-info"], outer.parameters.type];
  const types = [root, ...nested.map((type) => parseMediaType(type)), outer];
  const essence =
    types.find((type) => type.essence === MEDIA.soap11 || type.essence === MEDIA.soap12)?.essence ??
    (envelope.slice(0, 2000).includes(NS.env) ? MEDIA.soap12 : MEDIA.soap11);
  const action = types.find(({ parameters }) => parameters.action !== undefined)?.parameters.action;
  return formatMediaType(essence, { charset: root.parameters.charset, action });
}

function attachmentOf(part: Part, index: number): Attachment {
  const { headers, payload } = part;
  const location = headers.get("content-location");
  const { filename, "filename*": extended } = parseMediaType(headers.get("content-disposition")).parameters;
  const path = extended ? percentDecoded(extended.replace(/^[^']*'[^']*'/, "")) : filename;
  const fileName = (path ?? typeOf(part).parameters.name)
    ?.split(/[/\\]/)
    .at(-1)
    ?.replace(/\p{Cc}/gu, "_");
  return {
    id: withoutBrackets(headers.get("content-id") ?? "") || (location ?? `part-${index + 1}`),
    type: headers.get("content-type") ?? OCTETS,
    payload,
    ...(fileName && !/^\.+$/.test(fileName) && { fileName }),
    ...(location && { location }),
  };
}
