import type { Module, Reference } from "../symbols/model";
import type { QName } from "../xml/names";
import type { XmlElement } from "../xml/tree";

// A contract's WSDL components as they are written. operations.ts joins them into what a caller needs.

declare module "../symbols/model" {
  interface Symbols {
    message: Message;
    portType: PortType;
    binding: Binding;
    service: Service;
  }
}

export type SoapVersion = "1.1" | "1.2";

export interface Wsdl extends Module {
  readonly kind: "wsdl";
  readonly version: "1.1" | "2.0";
}

interface Written {
  readonly node: XmlElement;
  readonly wsdl: Wsdl;
}

/** WSDL 2.0 has no messages: there, each input, output, fault and header makes one of its own, with one part at most. */
export interface Message extends Written {
  readonly kind: "message";
  readonly name: QName;
  readonly parts: readonly Part[];
  /** WSDL 2.0's `#any` and `#other`: it has no part, and any content. */
  readonly open?: boolean;
}

export interface Part {
  readonly kind: "part";
  readonly node: XmlElement;
  readonly name: string;
  readonly element: Reference<"element"> | undefined;
  readonly type: Reference<"type"> | undefined;
}

/** An interface, in WSDL 2.0. */
export interface PortType extends Written {
  readonly kind: "portType";
  readonly name: QName;
  /** Its own. `interfaces.ts` adds what it inherits. */
  readonly operations: readonly Operation[];
  /** These two are empty in WSDL 1.1. */
  readonly extends: readonly Reference<"portType">[];
  readonly faults: readonly OperationMessage[];
}

export interface Operation {
  readonly kind: "operation";
  readonly node: XmlElement;
  readonly name: string;
  readonly pattern: "one-way" | "request-response" | "solicit-response" | "notification";
  readonly input: OperationMessage | undefined;
  readonly output: OperationMessage | undefined;
  readonly faults: readonly OperationMessage[];
}

/** An input, output or fault of a port type's operation. */
export interface OperationMessage {
  readonly node: XmlElement;
  /** As written, or the default of WSDL 1.1 §2.4.5. */
  readonly name: string;
  readonly message: Reference<"message"> | Message | FaultReference | undefined;
  /** An explicit WS-Addressing action. */
  readonly action: string | undefined;
}

/** The `ref` of an `infault` or `outfault`: a fault of the interface, or of one that it extends. */
export interface FaultReference {
  readonly kind: "faultReference";
  readonly name: string;
  readonly within: PortType;
}

export interface Binding extends Written {
  readonly kind: "binding";
  readonly name: QName;
  readonly portType: Reference<"portType"> | undefined;
  readonly protocol: "soap" | "http" | "other";
  /** The `soap:binding` or `http:binding` of WSDL 1.1. */
  readonly protocolNode: XmlElement | undefined;
  /** Undefined unless the protocol is SOAP. */
  readonly soapVersion: SoapVersion | undefined;
  readonly style: Style;
  /** As written. In WSDL 2.0 the interface's other operations are bound too, with the defaults. */
  readonly operations: readonly BindingOperation[];
}

export type Style = "document" | "rpc";
export type Use = "literal" | "encoded";

export interface BindingOperation {
  readonly node: XmlElement;
  readonly name: string;
  readonly soapAction: string | undefined;
  readonly style: Style | undefined;
  readonly input: BindingMessage | undefined;
  readonly output: BindingMessage | undefined;
  readonly faults: readonly BindingMessage[];
}

/** How a `soap:body`, `soap:header` or `soap:fault` says that its parts are written. */
export interface Encoding {
  readonly use: Use;
  readonly namespace: string | undefined;
  readonly encodingStyle: string | undefined;
}

export interface BindingMessage extends Encoding {
  readonly node: XmlElement;
  readonly name: string | undefined;
  /** The `soap:body` or `soap:fault`, also where it stands in a `mime:part`. */
  readonly bodyNode: XmlElement | undefined;
  /** The `parts` attribute. */
  readonly parts: readonly string[] | undefined;
  readonly headers: readonly BindingHeader[];
  readonly mimeContents: readonly MimeContent[];
}

export interface BindingHeader extends Encoding {
  readonly node: XmlElement;
  readonly message: Reference<"message"> | Message | undefined;
  readonly part: string;
  readonly headerFaults: readonly BindingHeader[];
}

/** A `mime:content` or `mime:mimeXml`. */
export interface MimeContent {
  readonly node: XmlElement;
  readonly part: string | undefined;
  readonly type: string | undefined;
}

export interface Service extends Written {
  readonly kind: "service";
  readonly name: QName;
  /** The interface that a WSDL 2.0 service states. */
  readonly portType: Reference<"portType"> | undefined;
  readonly ports: readonly Port[];
}

/** An endpoint, in WSDL 2.0. */
export interface Port {
  readonly kind: "port";
  readonly node: XmlElement;
  readonly name: string;
  readonly binding: Reference<"binding"> | undefined;
  readonly addressNode: XmlElement | undefined;
  readonly address: string | undefined;
}
