// The stage of a send that makes an envelope and attachments of the response's bytes.

import { LIMITS } from "../../base/limits";
import { Failure } from "../../base/problem";
import { decompress } from "../../codecs/compression";
import { decodeMessage } from "../../codecs/decode";
import type { DecodedMessage, Message } from "../../codecs/message";
import { bytesPayload, readStart } from "../../codecs/payload";
import type { Spool } from "../../codecs/spool";
import { inlineAttachments } from "../../codecs/xop";
import type { HttpResponse } from "../../http/exchange";
import { headerValue, headerValues } from "../../http/headers";
import type { SecurityReport } from "../../security/incoming/report";
import { isForResponse } from "../../security/steps";
import type { Envelope } from "../../soap/envelope";
import { type Fault, readFault } from "../../soap/faults";
import { NS } from "../../xml/namespaces";
import { parseXml } from "../../xml/parser/parse";
import { isNamed, type XmlDocument } from "../../xml/tree";
import { envelopeIn } from "../checks/request";
import { type FaultReceived, RESPONSE, type ResponseReceived } from "./outcome";
import type { Settings } from "./settings";

export interface Received {
  readonly response: ResponseReceived;
  /** Where the body is XML. */
  readonly document: XmlDocument | undefined;
  readonly envelope: Envelope | undefined;
  readonly fault: Fault | undefined;
  readonly security: SecurityReport | undefined;
  readonly warnings: readonly string[];
  /** Why a part of the body is missing. */
  readonly damage: string | undefined;
}

const EXCERPT_BYTES = 2_000;

/** Decompresses, decodes, decrypts and verifies, as far as each can be done. Attachments last as long as the spool. */
export async function receive(
  http: HttpResponse,
  settings: Settings,
  spool: Spool,
  isPartial = false,
): Promise<Received> {
  const { status, statusText, headers, body } = http;
  const contentType = headerValue(headers, "Content-Type");
  const limit = /^\s*multipart\//i.test(contentType ?? "") ? Infinity : LIMITS.envelopeBytes;
  const { payload, error } = await decompress(body, headerValues(headers, "Content-Encoding").join(), spool, limit);
  // Of a body that was stopped at the limit, the start is all that is worth showing.
  const isStopped = payload.length === limit && (isPartial || error !== undefined);
  const shown = isStopped ? bytesPayload(await readStart(payload, EXCERPT_BYTES)) : payload;
  const decoded = await decodeMessage({ "content-type": contentType }, shown, spool);
  const { codec, kind, message, warnings, incomplete } = withoutPadding(decoded);

  let document = kind === "soap" || kind === "xml" ? parseXml(message.envelope, RESPONSE) : undefined;
  const isSecured = envelopeIn(document)?.headerBlocks.some((block) => isNamed(block, NS.wsse, "Security"));
  const inspection = isSecured || settings.security.some(isForResponse) ? await inspect(message, settings) : undefined;
  if (inspection?.report.encryptions.length) document = parseXml(inspection.text, RESPONSE);
  const envelope = envelopeIn(document);
  const fault = envelope && readFault(envelope);
  const damage = error?.message ?? (incomplete ? warnings.join(" ") : undefined);
  return {
    response: {
      status,
      statusText,
      headers: headers.map(([name, value]) => [name.trim(), value]),
      size: body.length,
      codec,
      kind: kind === "soap" && !envelope ? "xml" : kind,
      body: document?.text ?? message.envelope,
      fault: fault && describeFault(fault),
      attachments: message.attachments,
    },
    document,
    envelope,
    fault,
    security: inspection?.report,
    warnings: damage === undefined ? warnings : [],
    damage,
  };
}

/** Page templates put blank lines before the XML declaration, and fixed buffers put zeros after the last tag. */
function withoutPadding(decoded: DecodedMessage): DecodedMessage {
  const { kind, message, warnings } = decoded;
  if (kind !== "soap" && kind !== "xml") return decoded;
  const text = message.envelope;
  const start = /^\s+(?=<\?xml\s)/.exec(text)?.[0].length ?? 0;
  const tail = text.slice(text.lastIndexOf(">") + 1);
  const end = tail.includes("\0") && !/[^\s\0]/.test(tail) ? text.length - tail.length : text.length;
  if (start === 0 && end === text.length) return decoded;
  const what = start > 0 ? "white space before its XML declaration" : "zero bytes after its last tag";
  const warning = `The response has ${what}, which XML does not allow. Stricter clients refuse it.`;
  return { ...decoded, message: { ...message, envelope: text.slice(start, end) }, warnings: [...warnings, warning] };
}

async function inspect(message: Message, settings: Settings): Promise<{ text: string; report: SecurityReport }> {
  const { security, resolvePath } = settings;
  const { inspectEnvelope } = await import("../../security/incoming/inspect");
  try {
    const whole = security.some(isForResponse) ? await inlineAttachments(message, "includes") : message;
    return await inspectEnvelope(whole.envelope, security, { resolvePath });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const failures = [{ cause: "unsupported", message: error.message } as const];
    return { text: message.envelope, report: { signatures: [], encryptions: [], failures, notes: [] } };
  }
}

function describeFault({ code, subcodes, reason, actor, detail }: Fault): FaultReceived {
  const inside = detail?.document.text.slice(detail.contentStart, detail.contentEnd).trim();
  return {
    code: code.written,
    subcodes: subcodes.map(({ written }) => written),
    reason,
    actor,
    detail: inside || undefined,
  };
}
