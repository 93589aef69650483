import { NONE } from "../base/lists";
import { memoised } from "../symbols/memo";
import { resolve } from "../symbols/table";
import type { QName } from "../xml/names";
import { allOperationsOf, faultNamed, lineageOf } from "./interfaces";
import type {
  Binding,
  BindingMessage,
  BindingOperation,
  Encoding,
  Message,
  Operation,
  OperationMessage,
  Part,
  PortType,
  Style,
} from "./model";

/** An operation as one binding puts it on the wire. */
export interface BoundOperation {
  readonly name: string;
  readonly binding: Binding;
  readonly portType: PortType;
  readonly operation: Operation;
  readonly written: BindingOperation;
  readonly style: Style;
  readonly soapAction: string | undefined;
  readonly input: BoundMessage | undefined;
  readonly output: BoundMessage | undefined;
  readonly faults: readonly BoundMessage[];
}

export interface BoundMessage extends Encoding {
  readonly name: string;
  readonly abstract: OperationMessage;
  readonly written: BindingMessage | undefined;
  /** Undefined where it is unresolved. */
  readonly message: Message | undefined;
  /** The element around the parts of an rpc-style input or output. */
  readonly rpcWrapper: QName | undefined;
  /** The parts in the body or, for a fault, in its detail. */
  readonly parts: readonly Part[];
  readonly headers: readonly (Encoding & { readonly part: Part })[];
  /** The parts that a MIME binding sends as attachments, with the media types that it allows. */
  readonly attachments: readonly { readonly part: Part; readonly types: readonly string[] }[];
}

export function messageUsed(use: OperationMessage["message"]): Message | undefined {
  if (use?.kind === "faultReference") return messageUsed(faultNamed(use.within, use.name)?.message);
  return use?.kind === "reference" ? resolve(use) : use;
}

/** A WSDL 2.0 binding that names no interface takes that of the first service that uses it (§2.7.1). */
export function portTypeOf(binding: Binding): PortType | undefined {
  if (binding.portType) return resolve(binding.portType);
  if (binding.wsdl.version === "1.1") return undefined;
  const user = binding.wsdl.symbols
    .all("service")
    .find(({ component }) => component.ports.some((port) => port.binding && resolve(port.binding) === binding));
  return user?.component.portType && resolve(user.component.portType);
}

/** With the inherited ones. More than one of a name where it is overloaded. */
export const operationsByName = memoised((portType: PortType): ReadonlyMap<string, readonly Operation[]> => {
  const byName = new Map<string, Operation[]>();
  for (const operation of allOperationsOf(portType)) {
    const known = byName.get(operation.name);
    if (known) known.push(operation);
    else byName.set(operation.name, [operation]);
  }
  return byName;
});

/** WSDL 1.1 §2.5: overloaded operations are told apart by the names of their inputs and outputs. */
export function operationBoundBy(written: BindingOperation, portType: PortType): Operation | undefined {
  const candidates = operationsByName(portType).get(written.name) ?? [];
  if (candidates.length < 2) return candidates[0];
  const fits = (bound: BindingMessage | undefined, abstract: OperationMessage | undefined): boolean =>
    bound?.name === undefined || bound.name === abstract?.name;
  return candidates.find(({ input, output }) => fits(written.input, input) && fits(written.output, output));
}

/** A binding's operation and its port type's. It lasts while neither declaration is edited, so it is a key for memos. */
export type Pairing = Pick<BoundOperation, "binding" | "portType" | "operation" | "written">;

export const pairingsOf = memoised((binding: Binding): readonly Pairing[] => {
  const portType = portTypeOf(binding);
  if (!portType) return [];
  if (binding.wsdl.version === "2.0") {
    const byName = new Map(binding.operations.toReversed().map((written) => [written.name, written]));
    return lineageOf(portType).flatMap((owner) =>
      owner.operations.map((operation) => {
        return { binding, portType: owner, operation, written: byName.get(operation.name) ?? byDefault(operation) };
      }),
    );
  }
  const pairings: Pairing[] = [];
  for (const written of binding.operations) {
    const operation = operationBoundBy(written, portType);
    if (operation) pairings.push({ binding, portType, operation, written });
  }
  return pairings;
});

function byDefault({ node, name }: Operation): BindingOperation {
  return { node, name, soapAction: undefined, style: undefined, input: undefined, output: undefined, faults: [] };
}

/** The binding's operations that its port type has too, in the binding's order; in WSDL 2.0, all of its interface's. */
export const operationsOf = memoised((binding: Binding): readonly BoundOperation[] =>
  pairingsOf(binding).map(bindOperation),
);

export function bindOperation({ binding, portType, operation, written }: Pairing): BoundOperation {
  const { name, input, output } = operation;
  const style = written.style ?? binding.style;
  const wrapper = (suffix: string, bound: BindingMessage | undefined): QName | undefined =>
    style === "rpc" ? { namespace: bound?.namespace ?? portType.name.namespace, localName: name + suffix } : undefined;
  return {
    name,
    binding,
    portType,
    operation,
    written,
    style,
    soapAction: written.soapAction,
    input: input && bindMessage(input, written.input, wrapper("", written.input)),
    output: output && bindMessage(output, written.output, wrapper("Response", written.output)),
    faults: operation.faults.map((fault) =>
      bindMessage(
        fault,
        written.faults.find((bound) => bound.name === fault.name),
      ),
    ),
  };
}

function bindMessage(
  abstract: OperationMessage,
  written: BindingMessage | undefined,
  rpcWrapper?: QName,
): BoundMessage {
  const message = messageUsed(abstract.message);
  const all = message?.parts ?? [];
  const headers = written?.headers.length ? boundHeaders(written) : NONE;
  const attachments = written?.mimeContents.length ? attachedAmong(all, written) : NONE;
  let parts = all;
  if (written?.parts) {
    parts = all.filter((part) => written.parts?.includes(part.name));
  } else if (headers.length + attachments.length > 0) {
    // Without a `parts` attribute the body has all parts; but no stack sends one there that is bound elsewhere too.
    const elsewhere = [...headers, ...attachments].map(({ part }) => part);
    parts = all.filter((part) => !elsewhere.includes(part));
  }
  return {
    name: abstract.name,
    abstract,
    written,
    message,
    rpcWrapper,
    parts,
    headers,
    attachments,
    use: written?.use ?? "literal",
    namespace: written?.namespace,
    encodingStyle: written?.encodingStyle,
  };
}

function boundHeaders({ headers }: BindingMessage): BoundMessage["headers"] {
  return headers.flatMap(({ message, part: name, use, namespace, encodingStyle }) => {
    const part = messageUsed(message)?.parts.find((candidate) => candidate.name === name);
    return part ? { part, use, namespace, encodingStyle } : [];
  });
}

function attachedAmong(parts: readonly Part[], { mimeContents }: BindingMessage): BoundMessage["attachments"] {
  return parts.flatMap((part) => {
    const contents = mimeContents.filter((content) => content.part === part.name);
    return contents.length > 0 ? { part, types: contents.flatMap(({ type }) => type ?? []) } : [];
  });
}
