import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import { quoted } from "../../base/wording";
import type { SoapVersion } from "../../wsdl/model";
import type { BoundOperation } from "../../wsdl/operations";
import { escapeText } from "../../xml/escape";
import { contentSpan } from "../../xml/spans";
import { childNamed } from "../../xml/tree";
import { addressingActionOf } from "../actions";
import { ADDRESSING, readAddressing } from "../addressing";
import { hasAction } from "../dispatch";
import type { Envelope } from "../envelope";
import {
  actionOf,
  headerNamed,
  type HttpHeader,
  quotedAction,
  requestHeaders,
  versionOfContentType,
} from "../http-binding";
import { soapProblem } from "../rules";
import { SOAP } from "../versions";
import { holdsVariable, type Message } from "./context";

export interface WrittenHeaders {
  /** `span` is that of the value. A problem's replacements are for the whole of it. */
  readonly headers: readonly (HttpHeader & { readonly span: Span })[];
  /** Where a missing header is reported: the request line, say. */
  readonly span: Span;
}

/** A request's content type and action against its envelope and, where that is known, its operation. */
export function checkHttpHeaders(
  written: WrittenHeaders,
  envelope: Envelope,
  operation: BoundOperation | undefined,
): Problem[] {
  const { version } = envelope;
  const contentType = headerNamed(written.headers, "content-type");
  const [{ value: right } = { value: "" }] = requestHeaders(version, operation?.soapAction);
  if (!contentType) {
    const message = `The request has no Content-Type. Add "Content-Type: ${right}".`;
    return [
      soapProblem("irregular-http-header", written.span, message),
      ...(version === "1.1" ? checkSoapAction(written, operation) : []),
    ];
  }
  const isOpen = holdsVariable(contentType.value);
  const announced = versionOfContentType(contentType.value);
  if (isOpen || announced === version)
    return version === "1.1"
      ? checkSoapAction(written, operation)
      : isOpen
        ? []
        : checkActionParameter(written, contentType, operation);
  const found = announced ? `This is the content type of SOAP ${announced}` : "This is no content type of SOAP";
  const message = `${found}, and a server may answer it with 415. A SOAP ${version} envelope goes as ${SOAP[version].mediaType}.`;
  return [
    soapProblem(announced ? "wrong-content-type" : "irregular-http-header", contentType.span, message, {
      replacements: [right],
    }),
  ];
}

function checkSoapAction({ headers, span }: WrittenHeaders, operation: BoundOperation | undefined): Problem[] {
  const header = headerNamed(headers, "soapaction");
  const action = actionOf(headers, "1.1") ?? "";
  const right = quotedAction(operation ? (operation.soapAction ?? "") : action);
  if (!header)
    return [
      soapProblem("irregular-http-header", span, `SOAP 1.1 needs a SOAPAction header. Add SOAPAction: ${right}.`),
    ];
  if (holdsVariable(header.value)) return [];
  const wrong = operation && checkAction(action, operation, header.span, right, "1.1");
  if (wrong) return [wrong];
  if (/^\s*".*"\s*$/.test(header.value)) return [];
  const replacements = [quotedAction(action)];
  return [
    soapProblem("irregular-http-header", header.span, `The value of SOAPAction goes in quotes: ${replacements[0]}.`, {
      replacements,
    }),
  ];
}

function checkActionParameter(
  { headers }: WrittenHeaders,
  contentType: WrittenHeaders["headers"][number],
  operation: BoundOperation | undefined,
): Problem[] {
  const action = actionOf(headers, "1.2");
  const misplaced = action === undefined ? headerNamed(headers, "soapaction") : undefined;
  if (misplaced) {
    const message = "SOAP 1.2 has no SOAPAction header. Give the action as the action parameter of Content-Type.";
    return [soapProblem("irregular-http-header", misplaced.span, message)];
  }
  if (!operation) return [];
  const rest = contentType.value.replace(/\s*;\s*action\s*=\s*("(\\.|[^"\\])*"|[^;]*)/i, "").trim();
  const right = operation.soapAction ? `${rest}; action=${quotedAction(operation.soapAction)}` : rest;
  return [checkAction(action ?? "", operation, contentType.span, right, "1.2") ?? []].flat();
}

function checkAction(
  action: string,
  operation: BoundOperation,
  span: Span,
  right: string,
  version: SoapVersion,
): Problem | undefined {
  if (hasAction(operation, "request", action)) return undefined;
  const { soapAction, name } = operation;
  const details = { replacements: [right] };
  if (!soapAction) {
    return soapProblem(
      "irregular-http-header",
      span,
      `The binding gives "${name}" no action, so the service may not know ${quoted(action, 200)}.`,
      details,
    );
  }
  const message = `The action of "${name}" is ${quoted(soapAction, 200)}, ${action === "" ? "but the request has none" : `not ${quoted(action, 200)}`}.`;
  return soapProblem(
    action === "" && version === "1.2" ? "irregular-http-header" : "wrong-action",
    span,
    message,
    details,
  );
}

/** A `wsa:Action` that the user wrote in a request. */
export function checkAddressingAction({ envelope, operation }: Message): Problem[] {
  const addressing = readAddressing(envelope);
  const { action } = addressing ?? {};
  const block =
    addressing && envelope.header && childNamed(envelope.header, ADDRESSING[addressing.version].namespace, "Action");
  if (!block || !action || !operation.input || holdsVariable(action) || hasAction(operation, "request", action))
    return [];
  const right = addressingActionOf(operation, operation.input, addressing.version);
  const message = `The action of "${operation.name}" is ${quoted(right, 200)}, not ${quoted(action, 200)}.`;
  return [soapProblem("wrong-action", contentSpan(block), message, { replacements: [escapeText(right)] })];
}
