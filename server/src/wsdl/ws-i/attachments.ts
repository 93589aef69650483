import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { NS } from "../../xml/namespaces";
import { attributeNameSpan, nameSpan } from "../../xml/spans";
import { attributeOf, childNamed, childrenNamed, type XmlElement } from "../../xml/tree";
import { spanOf } from "../checks/reporting";
import type { MimeContent } from "../model";
import type { BoundMessage, BoundOperation } from "../operations";
import { isSoapExtension } from "../read-wsdl11";
import { profileProblem } from "./rules";

/** Attachments Profile 1.0 §4. */
export function checkAttachments({ input, output, faults }: BoundOperation, problems: Problem[]): void {
  if (input) checkMultipart(input, problems);
  if (output) checkMultipart(output, problems);
  faults.map(multipartOf).forEach((multipart) => {
    const message = "A fault cannot be described with attachments. Bind it with a SOAP fault alone.";
    if (multipart) problems.push(profileProblem("R2930", nameSpan(multipart), message));
  });
}

function multipartOf({ written }: BoundMessage): XmlElement | undefined {
  return written && childNamed(written.node, NS.mime, "multipartRelated");
}

function checkMultipart(side: BoundMessage, problems: Problem[]): void {
  const multipart = multipartOf(side);
  if (!multipart) return;
  const soapIn = (part: XmlElement, localName: string): XmlElement | undefined =>
    part.children.find((child) => child.localName === localName && isSoapExtension(child));
  const parts = childrenNamed(multipart, NS.mime, "part");
  const roots = parts.filter((part) => soapIn(part, "body"));
  if (roots.length !== 1) {
    const message = `Exactly one MIME part is the envelope, and ${roots.length} here hold a SOAP body. Put the body in one of them.`;
    problems.push(profileProblem("R2911", nameSpan(multipart), message));
  }
  for (const part of parts) {
    const name = attributeOf(part, "name");
    if (name) problems.push(profileProblem("R2908", attributeNameSpan(name), "A MIME part has no name. Remove it."));
    const header = roots.length > 0 && !roots.includes(part) && soapIn(part, "header");
    if (header) {
      problems.push(
        profileProblem("R2906", nameSpan(header), "Headers travel in the envelope. Move this beside the SOAP body."),
      );
    }
    const contents = side.written?.mimeContents.filter(({ node }) => node.parent === part) ?? [];
    for (const content of contents) checkContent(content, contents[0]?.part, side, problems);
  }
}

function checkContent(
  { node, part: name, type }: MimeContent,
  first: string | undefined,
  side: BoundMessage,
  problems: Problem[],
): void {
  const part = side.message?.parts.find((candidate) => candidate.name === name);
  const span = spanOf(node, "part");
  if (name === undefined) {
    problems.push(profileProblem("R2946", span, 'This attachment does not say which part it carries. Add part="…".'));
  } else if (first !== undefined && name !== first) {
    const message = `The contents of one MIME part are alternatives for ${quoted(first)}. Give ${quoted(name)} a MIME part of its own.`;
    problems.push(profileProblem("R2909", span, message));
  } else if (part?.element && type !== undefined && !/[/+](?:xml|\*)\s*(?:;|$)/i.test(type)) {
    const message = `Part ${quoted(name)} is an element, so it is sent as XML. Write "text/xml", or give the part a binary type.`;
    problems.push(profileProblem("R2944", spanOf(node, "type"), message, { replacements: ["text/xml"] }));
  } else if (part?.type?.slot?.namespace === NS.swaref) {
    const message = `Part ${quoted(name)} is a reference to an attachment. Bind it to the body or a header.`;
    problems.push(profileProblem("R2940", span, message));
  }
}
