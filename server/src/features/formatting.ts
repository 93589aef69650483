import type { Edit } from "../base/text-edits";
import type { TextFile } from "../workspace/documents";
import { formatEdits, type FormatOptions } from "../xml/format";
import { NS } from "../xml/namespaces";
import { isNamed, walk, type XmlDocument } from "../xml/tree";
import { xmlPartsOf } from "./xml-parts";

/** Of a request file, only the bodies change. What is ill-formed or signed stays as it is. */
export function formattingOf(file: TextFile, options?: FormatOptions): Edit[] {
  return xmlPartsOf(file).flatMap((xml) => (isSigned(xml) ? [] : formatEdits(xml, options)));
}

/** A signature covers white space too. */
export function isSigned({ root, text }: XmlDocument): boolean {
  let found = false;
  if (root && text.includes("SignatureValue"))
    walk(root, (element) => !(found ||= isNamed(element, NS.ds, "SignatureValue")));
  return found;
}
