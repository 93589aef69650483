import type { Binding, Encoding, Operation, SoapVersion } from "../../wsdl/model";
import type { ElementDraft } from "../../xml/draft";
import { NS } from "../../xml/namespaces";
import { drafterFor, wsdl11 } from "./places";

/** How a WSDL 1.1 binding writes its operations, so that a new one can look like the others. */
export interface Manner {
  /** The namespace of its extension elements. Undefined for a protocol that Castile does not know. */
  readonly protocol: string | undefined;
  readonly body: Encoding;
  /** Where the style is given on each operation. */
  readonly style: string | undefined;
  readonly actionOf: (operationName: string) => string;
}

/** What a binding needs to know of an operation, which may be one that is not written yet. */
export interface OperationShape {
  readonly name: string;
  readonly pattern: Operation["pattern"];
  readonly action?: string;
  readonly faults: readonly string[];
}

export function shapeOf({ name, pattern, input, faults }: Operation): OperationShape {
  return { name, pattern, action: input?.action, faults: faults.map((fault) => fault.name) };
}

export function soapNamespace(version: SoapVersion): string {
  return version === "1.2" ? NS.soap12 : NS.soap;
}

export function newManner(protocol: string | undefined, targetNamespace: string, isRpc: boolean): Manner {
  const separator = targetNamespace.startsWith("urn:") ? ":" : targetNamespace.endsWith("/") ? "" : "/";
  return {
    protocol,
    body: { use: "literal", namespace: isRpc ? targetNamespace : undefined, encodingStyle: undefined },
    style: undefined,
    actionOf: (name) => (targetNamespace === "" ? "" : targetNamespace + separator + name),
  };
}

export function mannerOf({ protocolNode, operations, style, name }: Binding): Manner {
  const usual = newManner(protocolNode?.namespace, name.namespace, style === "rpc");
  const model = operations.find(({ input }) => input?.bodyNode);
  if (!model?.input) return usual;
  const action = model.soapAction ?? "";
  const stem = action.endsWith(model.name) ? action.slice(0, -model.name.length) : undefined;
  const actionOf = (operationName: string): string =>
    action === "" ? "" : stem === undefined ? usual.actionOf(operationName) : stem + operationName;
  return { ...usual, body: model.input, style: model.style, actionOf };
}

export function sidesOf(pattern: Operation["pattern"]): readonly ("input" | "output")[] {
  if (pattern === "one-way" || pattern === "notification") return [pattern === "one-way" ? "input" : "output"];
  return pattern === "request-response" ? ["input", "output"] : ["output", "input"];
}

export function boundOperationDraft({ name, pattern, action, faults }: OperationShape, manner: Manner): ElementDraft {
  const { protocol, style } = manner;
  const settings =
    protocol === NS.http ? { location: `/${name}` } : { soapAction: action ?? manner.actionOf(name), style };
  return wsdl11("operation", { name }, [
    protocol === undefined ? undefined : drafterFor(protocol)("operation", settings),
    ...sidesOf(pattern).map((side) => boundMessageDraft(side, manner)),
    ...(protocol === NS.http ? [] : faults.map((fault) => boundFaultDraft(fault, manner))),
  ]);
}

export function boundMessageDraft(side: "input" | "output", { protocol, body }: Manner): ElementDraft {
  if (protocol === undefined) return wsdl11(side);
  const { use, namespace, encodingStyle } = body;
  const content =
    protocol === NS.http
      ? drafterFor(NS.mime)("mimeXml")
      : drafterFor(protocol)("body", { use, namespace, encodingStyle });
  return wsdl11(side, {}, [content]);
}

export function boundFaultDraft(name: string, { protocol, body }: Manner): ElementDraft {
  const { use, namespace, encodingStyle } = body;
  const settings = use === "encoded" ? { name, use, namespace, encodingStyle } : { name, use };
  return wsdl11("fault", { name }, [protocol === undefined ? undefined : drafterFor(protocol)("fault", settings)]);
}
