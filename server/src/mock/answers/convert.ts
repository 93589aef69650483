import { applyEdits, type Edit } from "../../base/text-edits";
import { envelopeIn } from "../../requests/checks/request";
import type { Envelope } from "../../soap/envelope";
import { draftFault, type Fault, readFault, type StandardCode } from "../../soap/faults";
import { SOAP } from "../../soap/versions";
import { valueEdit } from "../../workspace/relocate";
import type { SoapVersion } from "../../wsdl/model";
import { type Draft, type ElementDraft, verbatim } from "../../xml/draft";
import { escapeAttribute } from "../../xml/escape";
import { parseXml } from "../../xml/parser/parse";
import { declarationsOf, walk, type XmlElement } from "../../xml/tree";
import { writeXml } from "../../xml/writer";

/** The envelope's text in a version of SOAP, so that one written answer serves the ports of both. */
export function inVersion({ root, version: own }: Envelope, version: SoapVersion): string {
  if (own === version) return root.document.text;
  const edits: Edit[] = [];
  walk(root, (element) => {
    for (const declaration of declarationsOf(element)) {
      if (declaration.value === root.namespace) edits.push(valueEdit(declaration, SOAP[version].namespace));
    }
  });
  const text = applyEdits(root.document.text, edits);
  const moved = envelopeIn(parseXml(text));
  const fault = moved && readFault(moved);
  if (!fault) return text;
  const { start, end, parent } = fault.node;
  return applyEdits(text, [{ start, end, text: writeXml(redrafted(fault, version), { scope: parent?.scope }) }]);
}

const CODES = new Map<string, StandardCode>([
  ["Client", "Sender"],
  ["Sender", "Sender"],
  ["VersionMismatch", "VersionMismatch"],
  ["MustUnderstand", "MustUnderstand"],
]);

export function standardCodeOf({ code }: Fault): StandardCode {
  return CODES.get(code.localName.replace(/\..*/, "")) ?? "Receiver";
}

function redrafted(fault: Fault, version: SoapVersion): ElementDraft {
  const { code, subcodes, reason, detail, node } = fault;
  const envelope = draftFault(version, {
    code: standardCodeOf(fault),
    subcodes: code.namespace === node.namespace ? subcodes : [code],
    reason,
    detail: detail?.children.map((entry) => withDeclarations(entry, [detail, node])),
  });
  return (envelope.children[0] as ElementDraft).children[0] as ElementDraft;
}

/** An element, with the declarations that it inherits from ancestors that are to be left behind. */
function withDeclarations(element: XmlElement, ancestors: readonly XmlElement[]): Draft {
  const { document, start, end, name } = element;
  const inherited = new Map(
    ancestors
      .flatMap(declarationsOf)
      .reverse()
      .map((one) => [one.name, one.value]),
  );
  for (const own of declarationsOf(element)) inherited.delete(own.name);
  const added = [...inherited].map(([written, value]) => ` ${written}="${escapeAttribute(value)}"`).join("");
  return verbatim(`<${name}${added}${document.text.slice(start + 1 + name.length, end)}`);
}
