import type { Reference } from "../symbols/model";
import { resolve } from "../symbols/table";
import { valueOf } from "../xml/tree";
import { tokensOf } from "../xml/white-space";
import { typeOf } from "../xsd/derivation";
import type { ElementDeclaration, TypeDefinition } from "../xsd/model";
import type { Operation, OperationMessage, Part } from "./model";
import { type BoundMessage, type BoundOperation, messageUsed } from "./operations";
import { soleElementOf, wrapperChildrenOf } from "./wrappers";

/** An operation as a programmer would call it. */
export interface Signature {
  readonly name: string;
  /** "wrapped" and "bare" are the two kinds of document style. */
  readonly style: "wrapped" | "bare" | "rpc";
  readonly pattern: Operation["pattern"];
  /** In calling order: the inputs, then what is only an output. The result is one of them. */
  readonly parameters: readonly Parameter[];
  readonly faults: readonly { readonly name: string; readonly detail: Parameter | undefined }[];
}

export interface Parameter {
  readonly name: string;
  readonly mode: "in" | "out" | "in-out";
  readonly place: "body" | "header" | "attachment";
  /** The part that it is, or that it is a child of. */
  readonly part: Part;
  /** Undefined where the part has a type. */
  readonly declaration: ElementDeclaration | undefined;
  readonly type: TypeDefinition | undefined;
  /** The local name of its type; of its element where the type has none. */
  readonly typeName: string;
  readonly min: number;
  readonly max: number;
}

type Sides = Pick<BoundMessage, "parts" | "headers" | "attachments">;

/** Without a binding, all parts count as the body, and parts with types as rpc style. */
export function signatureOf(subject: Operation | BoundOperation): Signature {
  const bound = "binding" in subject ? subject : undefined;
  const operation = "binding" in subject ? subject.operation : subject;
  const [input, output] = bound ? [bound.input, bound.output] : [unbound(operation.input), unbound(operation.output)];
  const isRpc = bound
    ? bound.style === "rpc"
    : [input, output].some((side) => side?.parts.some(({ type }) => type !== undefined));
  const wrapped = !isRpc && isWrapped(operation.name, input, output);
  const merged = merge(parametersOf(input, "in", wrapped), parametersOf(output, "out", wrapped));
  return {
    name: operation.name,
    style: isRpc ? "rpc" : wrapped ? "wrapped" : "bare",
    pattern: operation.pattern,
    parameters: wrapped ? merged : inOrder(merged, tokensOf(valueOf(operation.node, "parameterOrder") ?? "")),
    faults: operation.faults.map((fault) => ({ name: fault.name, detail: parametersOf(unbound(fault), "out")[0] })),
  };
}

function unbound(abstract: OperationMessage | undefined): Sides | undefined {
  return abstract && { parts: messageUsed(abstract.message)?.parts ?? [], headers: [], attachments: [] };
}

function isWrapped(name: string, input: Sides | undefined, output: Sides | undefined): boolean {
  const wraps = (side: Sides): boolean => {
    const element = soleElementOf(side.parts);
    return element !== undefined && wrapperChildrenOf(element) !== undefined;
  };
  return !!input && soleElementOf(input.parts)?.name.localName === name && wraps(input) && (!output || wraps(output));
}

function parametersOf(side: Sides | undefined, mode: "in" | "out", wrapped = false): Parameter[] {
  const whole = (part: Part, place: Parameter["place"]): Parameter => {
    const declaration = part.element && resolve(part.element);
    const type = declaration ? typeOf(declaration) : part.type && resolve(part.type);
    const typeName = declaration ? typeNameOf(declaration) : localPart(part.element ?? part.type);
    return { name: part.name, mode, place, part, declaration, type, typeName, min: 1, max: 1 };
  };
  const unwrapped = (part: Part): Parameter[] => {
    const wrapper = soleElementOf([part]);
    return ((wrapper && wrapperChildrenOf(wrapper)) ?? []).map((child) => {
      const { declaration } = child;
      const [name, typeName] = [declaration.name.localName, typeNameOf(declaration)];
      return { ...child, name, mode, place: "body", part, type: typeOf(declaration), typeName };
    });
  };
  if (!side) return [];
  return [
    ...side.parts.flatMap((part) => (wrapped ? unwrapped(part) : whole(part, "body"))),
    ...side.attachments.map(({ part }) => whole(part, "attachment")),
    ...side.headers.map(({ part }) => whole(part, "header")),
  ];
}

function typeNameOf(declaration: ElementDeclaration): string {
  if (declaration.type?.kind === "reference") return localPart(declaration.type);
  return (typeOf(declaration)?.name ?? declaration.name).localName;
}

function localPart(reference: Reference | undefined): string {
  return reference ? reference.written.slice(reference.written.indexOf(":") + 1) : "anyType";
}

/** What goes in and comes back with one name and one type is in-out (WSDL 1.1 §2.4.6). */
function merge(inputs: readonly Parameter[], outputs: readonly Parameter[]): Parameter[] {
  const same = (a: Parameter, b: Parameter): boolean =>
    a.name === b.name &&
    a.place === b.place &&
    a.type === b.type &&
    a.max === b.max &&
    a.declaration?.name.localName === b.declaration?.name.localName;
  return [
    ...inputs.map((input): Parameter =>
      outputs.some((out) => same(input, out)) ? { ...input, mode: "in-out" } : input,
    ),
    ...outputs.filter((output) => !inputs.some((input) => same(input, output))),
  ];
}

function inOrder(parameters: Parameter[], order: readonly string[]): Parameter[] {
  const rank = ({ name }: Parameter): number => (order.includes(name) ? order.indexOf(name) : order.length);
  return parameters.sort((a, b) => rank(a) - rank(b));
}

/** `getOrder(id: string, header context: Context) → order: Order throws notFound`. Plain text. */
export function describeSignature({ name, pattern, parameters, faults }: Signature): string {
  const inputs = parameters.filter(({ mode }) => mode !== "out").map(describeParameter);
  const outputs = parameters.filter(({ mode }) => mode === "out").map(describeParameter);
  const result = outputs.length === 1 ? outputs[0] : `(${outputs.join(", ")})`;
  const thrown = faults.length > 0 ? ` throws ${faults.map((fault) => fault.name).join(", ")}` : "";
  return `${name}(${inputs.join(", ")})${pattern === "one-way" ? "" : ` → ${result}`}${thrown}`;
}

export function describeParameter({ name, mode, place, typeName, min, max }: Parameter): string {
  const marks = `${mode === "in-out" ? "in-out " : ""}${place === "body" ? "" : `${place} `}`;
  return `${marks}${name}${min === 0 ? "?" : ""}: ${typeName}${max > 1 ? "[]" : ""}`;
}
