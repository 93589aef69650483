// Which declaration governs an element of an envelope.

import type { BoundOperation } from "../wsdl/operations";
import type { SoapVersion } from "../wsdl/model";
import type { XmlElement } from "../xml/tree";
import { contentModelOf } from "../xsd/content-model/model";
import { type Governing, governingOf } from "../xsd/governing";
import type { ElementDeclaration } from "../xsd/model";
import { datatypeOf } from "../xsd/simple-types";
import type { ValidationOptions } from "../xsd/validate";
import { encodingVersionOf } from "./arrays";
import type { Direction } from "./envelope";
import { readFault } from "./faults";
import { detailTypeOf, messageTypesOf } from "./message-types";
import { messageOf } from "./parts";
import { checkBody } from "./validation/body";
import { isBinary, type Message, symbolsOf, validationOptionsOf } from "./validation/context";
import { checkHeaders } from "./validation/headers";

// What the contract says about each place in an envelope, for hover, completion and MTOM.

/**
 * The declaration and type of any element of the envelope, whatever is wrong around it. A part with a type, and an
 * rpc wrapper, have a declaration whose `node` is in the WSDL.
 */
export function governingIn(message: Message, element: XmlElement): Governing {
  const { envelope, operation, direction } = message;
  const symbols = symbolsOf(message);
  const types = messageTypesOf(operation, direction);
  const fault = direction === "response" ? readFault(envelope) : undefined;
  const sections = [
    { top: envelope.header, type: types.header },
    { top: fault?.detail, type: detailTypeOf(operation) },
    { top: fault ? undefined : envelope.body, type: types.body },
  ];
  const { top, type } = sections.find((section) => section.top && isWithin(element, section.top)) ?? {};
  if (!top) return governingOf(element, envelope.root, undefined, symbols);
  if (element === top) return { declaration: symbols.lookup("element", top), type };
  let found: Governing | undefined;
  if (encodingIn(message)) {
    observeAll(message, (seen, declaration, own) => {
      if (seen === element) found ??= { declaration, type: own };
    });
  }
  return found ?? governingOf(element, top, type, symbols);
}

function isWithin(element: XmlElement, top: XmlElement): boolean {
  return top.start <= element.start && element.start < top.end;
}

/** What an operation's body starts with: to offer where the body is empty, and so no operation is known yet. */
export function firstInBodyOf(operation: BoundOperation, direction: Direction): ElementDeclaration | undefined {
  const model = contentModelOf(messageTypesOf(operation, direction).body);
  const leaf = model?.expected(model.start)[0]?.leaf;
  return leaf?.kind === "element" ? leaf : undefined;
}

/** The version of SOAP encoding that the body uses, for `draftElement`; undefined where it is literal. */
export function encodingIn({ envelope, operation, direction }: Message): SoapVersion | undefined {
  const bound = messageOf(operation, direction);
  return bound?.use === "encoded" ? encodingVersionOf(bound.encodingStyle, envelope.version) : undefined;
}

/** The elements whose content is `xs:base64Binary`, which MTOM may send as binary parts. */
export function binaryElementsIn(message: Message): Set<XmlElement> {
  const found = new Set<XmlElement>();
  observeAll(message, (element, _, type) => {
    if (isBinary(datatypeOf(type))) found.add(element);
  });
  return found;
}

export function observeAll(message: Message, observe: ValidationOptions["observe"]): void {
  const options = { ...validationOptionsOf(message, observe), skipValue: (node: object) => !("owner" in node) };
  checkHeaders(message, options);
  checkBody(message, options);
}
