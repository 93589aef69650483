import { MIMEType } from "node:util";
import type { SoapVersion } from "../wsdl/model";
import type { BoundOperation } from "../wsdl/operations";
import { SOAP } from "./versions";

// How SOAP uses HTTP headers: SOAP 1.1 §6, SOAP 1.2 part 2 §7, RFC 3902.

export interface HttpHeader {
  readonly name: string;
  readonly value: string;
}

export function versionOf({ binding }: BoundOperation): SoapVersion {
  return binding.soapVersion ?? "1.1";
}

/** SOAP 1.1 always sends `SOAPAction`, in quotes. SOAP 1.2 has the `action` parameter only. */
export function requestHeaders(version: SoapVersion, action: string | undefined): HttpHeader[] {
  const type = contentTypeOf(version);
  if (version === "1.2") {
    return [{ name: "Content-Type", value: action ? `${type}; action=${quotedAction(action)}` : type }];
  }
  return [
    { name: "Content-Type", value: type },
    { name: "SOAPAction", value: quotedAction(action ?? "") },
  ];
}

export function requestHeadersOf(operation: BoundOperation): HttpHeader[] {
  return requestHeaders(versionOf(operation), operation.soapAction);
}

export function contentTypeOf(version: SoapVersion): string {
  return `${SOAP[version].mediaType}; charset=utf-8`;
}

export function quotedAction(action: string): string {
  return `"${asHeaderText(action).replace(/["\\]/g, "\\$&")}"`;
}

/** An action is a URI, so what a header cannot hold is percent-encoded (RFC 3987 §3.1). */
function asHeaderText(action: string): string {
  return action.replace(/[^ -~]+/g, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

export function sameAction(a: string, b: string): boolean {
  return asHeaderText(a) === asHeaderText(b);
}

export function headerNamed<Header extends HttpHeader>(headers: readonly Header[], name: string): Header | undefined {
  return headers.find((header) => header.name.toLowerCase() === name);
}

/**
 * The action that the headers carry, unquoted; undefined where they carry none. With a version, only the place
 * that it uses counts.
 */
export function actionOf(headers: readonly HttpHeader[], version?: SoapVersion): string | undefined {
  const parameter = envelopeTypesIn(headerNamed(headers, "content-type")?.value ?? "")
    .map((type) => type.params.get("action"))
    .find((action) => action !== null);
  if (version === "1.2" || (version === undefined && parameter !== undefined)) return parameter;
  const written = headerNamed(headers, "soapaction")?.value.trim();
  return written?.match(/^"(.*)"$/)?.[1]?.replace(/\\(.)/g, "$1") ?? written;
}

const VERSIONS_BY_TYPE = new Map<string, SoapVersion>([
  ["text/xml", "1.1"],
  ["application/fastinfoset", "1.1"],
  ["application/soap+xml", "1.2"],
  ["application/soap+fastinfoset", "1.2"],
]);

/** The version that a content type announces, through MTOM and SwA too. */
export function versionOfContentType(contentType: string): SoapVersion | undefined {
  return envelopeTypesIn(contentType).flatMap(({ essence }) => VERSIONS_BY_TYPE.get(essence) ?? [])[0];
}

/** A content type, then those that its parameters give for the envelope inside it. */
function envelopeTypesIn(contentType: string): MIMEType[] {
  const outer = parseType(contentType);
  const inner = ["start-info", "type"].flatMap((name) => parseType(outer?.params.get(name) ?? "") ?? []);
  return outer ? [outer, ...inner] : [];
}

function parseType(written: string): MIMEType | undefined {
  try {
    return written === "" ? undefined : new MIMEType(written);
  } catch {
    return undefined;
  }
}
