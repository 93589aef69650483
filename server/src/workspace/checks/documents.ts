import { listOf } from "../../base/wording";
import { NS } from "../../xml/namespaces";
import { describeNamespace } from "../../xml/names";
import { UNBOUND, type XmlDocument } from "../../xml/tree";
import { causesOfPaste, CONTRACT_TEXT } from "../pasted/repair";

const ROOTS = new Map([
  ["definitions", NS.wsdl],
  ["description", NS.wsdl2],
  ["schema", NS.xs],
]);

export function isWebPage({ text }: XmlDocument): boolean {
  return /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[^]*?-->\s*)?<(?:!doctype\s+html|html|head|body)[\s>]/i.test(
    text.slice(0, 5000),
  );
}

/** Completes a sentence that starts with the document's name: why it is not a WSDL or a schema. */
export function whyNotAContract(document: XmlDocument): string {
  const { root, text } = document;
  if (isWebPage(document)) {
    return "is an HTML page, perhaps a login or error page that was saved by mistake. Download the contract again.";
  }
  if (text.trim() === "") return "is empty. Put a WSDL or a schema in it.";
  const causes = causesOfPaste(text, CONTRACT_TEXT);
  if (causes.length > 0) return `has ${listOf(causes, "and", 5)}. Open it in the editor, whose quick fix restores it.`;
  if (!root) return "is not XML. Put a WSDL or a schema in it.";
  const expected = ROOTS.get(root.localName);
  if (expected === undefined)
    return `has the root <${root.name}>, so it is neither a WSDL nor a schema. Choose another file.`;
  const found = root.namespace === UNBOUND ? "with an undeclared prefix" : `in ${describeNamespace(root.namespace)}`;
  return `has its <${root.name}> ${found}. Declare xmlns${root.prefix && ":"}${root.prefix}="${expected}" on it.`;
}
