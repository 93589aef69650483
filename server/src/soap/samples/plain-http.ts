// Requests of the bindings that use HTTP without SOAP: WSDL 1.1 §4, and WSDL 2.0 part 2 §6.
import { Failure } from "../../base/problem";
import type { BoundOperation } from "../../wsdl/operations";
import { type ElementDraft, partsOf } from "../../xml/draft";
import { NS } from "../../xml/namespaces";
import { childNamed, valueOf } from "../../xml/tree";
import { writeXml } from "../../xml/writer";
import { accessorOf } from "../parts";
import { draftDocument, draftElement, type SampleSize } from "./elements";
import { withPrefixesOf } from "./prefixes";

export interface PlainRequest {
  readonly method: string;
  /** What follows the port's address, with the query and without a leading slash. It is percent-encoded. */
  readonly path: string;
  readonly body?: { readonly mediaType: string; readonly text: string };
}

type Field = [name: string, value: string];

const FORM = "application/x-www-form-urlencoded";
const WITHOUT_BODY = ["GET", "HEAD", "DELETE"];

export function samplePlainRequest(operation: BoundOperation, size: SampleSize): PlainRequest {
  const { input, binding } = operation;
  if (!input) throw new Failure(`The operation "${operation.name}" has no request: only the service sends it.`);
  const { symbols } = binding.wsdl;
  const { method, location, mediaType } = httpSettingsOf(operation);
  const parts = (input.message?.parts ?? []).map((part) => accessorOf(part));
  const drafts = parts.map((part) =>
    part.declaration ? draftDocument(part.declaration, size) : draftElement(symbols, part, { extent: "usual" }),
  );
  // An element stands for its children. ASP.NET repeats the name of a part that is an array.
  const all = drafts.flatMap((draft, index) =>
    fieldsOf(draft, parts[index]?.declaration ? undefined : draft.name.localName),
  );

  const used = new Set<Field>();
  const template = location.replace(/^\//, "").split(/(\([^()]*\)|\{!?[^{}]*\})/);
  const path = template
    .map((piece, index) => {
      const field = index % 2 === 1 ? all.find(([name]) => name === piece.replace(/^.!?|.$/g, "")) : undefined;
      if (field) used.add(field);
      return field ? encodeURIComponent(field[1]) : encodeURI(piece).replace(/%25(?=[\dA-F]{2})/gi, "%");
    })
    .join("");
  const query = new URLSearchParams(all.filter((field) => !used.has(field))).toString();
  if (WITHOUT_BODY.includes(method))
    return { method, path: query ? `${path}${path.includes("?") ? "&" : "?"}${query}` : path };
  const [document] = drafts;
  if (document && mediaType?.includes("xml"))
    return { method, path, body: { mediaType, text: writeXml(withPrefixesOf(symbols, document)) } };
  return { method, path, body: { mediaType: FORM, text: query } };
}

export function httpSettingsOf({ binding, written, operation }: BoundOperation): {
  method: string;
  location: string;
  mediaType: string | undefined;
} {
  // The contract is someone else's text, and these go into the request's head.
  const checked = (text: string | undefined, form: RegExp): string | undefined => form.exec(text?.trim() ?? "")?.[0];
  const methodIn = (text: string | undefined): string | undefined => checked(text, /^[a-z]+$/i)?.toUpperCase();
  const typeIn = (text: string | undefined): string | undefined => checked(text, /^[\w.+-]+\/[\w.+-]+/);
  if (binding.wsdl.version === "1.1") {
    const located = childNamed(written.node, NS.http, "operation");
    return {
      method: methodIn(binding.protocolNode && valueOf(binding.protocolNode, "verb")) ?? "POST",
      location: (located && valueOf(located, "location")?.trim()) ?? "",
      mediaType: typeIn(written.input?.mimeContents[0]?.type),
    };
  }
  const stated = valueOf(written.node, "method", NS.whttp) ?? valueOf(binding.node, "methodDefault", NS.whttp);
  return {
    method: methodIn(stated) ?? (valueOf(operation.node, "safe", NS.wsdlx) === "true" ? "GET" : "POST"),
    location: valueOf(written.node, "location", NS.whttp)?.trim() ?? "",
    mediaType: typeIn(valueOf(written.node, "inputSerialization", NS.whttp)) ?? "application/xml",
  };
}

/** The values in a draft, under one name or else each under that of its element. */
function fieldsOf(top: ElementDraft, name: string | undefined): Field[] {
  const fields: Field[] = [];
  const pending = [top];
  for (const draft of pending) {
    for (const child of draft.children) {
      if (child.kind === "element") pending.push(child);
      if (child.kind !== "text") continue;
      const value = partsOf(child.value).map((part) => (typeof part === "string" ? part : part.localName));
      fields.push([name ?? draft.name.localName, value.join("")]);
    }
  }
  return fields;
}
