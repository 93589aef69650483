import { applyEdits } from "../../base/text-edits";
import type { FaultInfo, Field } from "../../protocol";
import type { FaultReceived, ResponseReceived } from "../../requests/send/outcome";
import { readEnvelope } from "../../soap/envelope";
import { readFault } from "../../soap/faults";
import { formatEdits } from "../../xml/format";
import { parseXml } from "../../xml/parser/parse";
import { walk, type XmlDocument, type XmlElement } from "../../xml/tree";

/** A longer text is cut, since an editor's window would stall on it. */
export const MOST_SHOWN = 5_000_000;
export const SHOWN_OF_LONGER = 200_000;
const MOST_DETAILS = 30;

export interface ResponseText {
  readonly text: string;
  readonly envelopeStart?: number;
  readonly fault?: FaultInfo;
}

/** What the response editor shows: the head, what went wrong in plain words, and the formatted body. */
export function responseText(response: ResponseReceived, statusLine: string, remarks: readonly string[]): ResponseText {
  const { headers, kind, body } = response;
  const isCut = body.length > MOST_SHOWN;
  const xml = !isCut && (kind === "soap" || kind === "xml") ? parseXml(body) : undefined;
  const fault = response.fault && faultInfo(response.fault, xml);
  const comments = [
    ...(fault ? [`Fault ${fault.code}: ${fault.reason}`, ...fault.detail.map((field) => `  ${field.join(": ")}`)] : []),
    ...remarks,
    ...(isCut ? ["This is only the start of the body. The lens above opens all of it."] : []),
  ];
  const sections = [[statusLine, ...headers.map((header) => header.join(": "))], comments.map(commentOf)];
  const head = sections.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n\n` : [])).join("");
  const shown = isCut ? body.slice(0, SHOWN_OF_LONGER).replaceAll("><", ">\n<") : xml ? formatted(xml) : body;
  return { text: head + shown, envelopeStart: xml && kind === "soap" ? head.length : undefined, fault };
}

export function commentOf(text: string): string {
  return `# ${text.replace(/\s*[\r\n]\s*/g, " ").slice(0, 1000)}`;
}

function formatted(xml: XmlDocument): string {
  return applyEdits(xml.text, formatEdits(xml, { indent: "  " }));
}

function faultInfo({ code, subcodes, reason, actor }: FaultReceived, xml: XmlDocument | undefined): FaultInfo {
  const envelope = xml && readEnvelope(xml);
  const detail = envelope?.kind === "envelope" ? readFault(envelope)?.detail : undefined;
  return { code: [code, ...subcodes].join(" › "), reason, actor, detail: detail ? valuesIn(detail) : [] };
}

function valuesIn(detail: XmlElement): Field[] {
  const fields: Field[] = [];
  walk(detail, (element) => {
    if (fields.length >= MOST_DETAILS) return false;
    const { parent, localName, children, attributes } = element;
    const name = element === detail || parent === detail ? localName : `${parent?.localName}.${localName}`;
    const value = element.text.trim() || attributes.map((own) => `${own.localName}="${own.value}"`).join(" ");
    if (children.length === 0 && (value || element !== detail)) fields.push([name, value.slice(0, 2000)]);
    return true;
  });
  return fields;
}
