import { resolve } from "../symbols/table";
import type { Encoding, Part } from "../wsdl/model";
import type { BoundMessage, BoundOperation } from "../wsdl/operations";
import { type QName, qname, sameName } from "../xml/names";
import { typeOf } from "../xsd/derivation";
import type { ElementDeclaration, TypeDefinition } from "../xsd/model";
import { substitutesOf } from "../xsd/substitution";
import type { Direction } from "./envelope";

/** The element that carries a message part. */
export interface Accessor {
  readonly part: Part;
  readonly name: QName;
  /** Undefined where the part has a type, and where its element is unresolved. */
  readonly declaration: ElementDeclaration | undefined;
  /** Undefined where it is unresolved. */
  readonly type: TypeDefinition | undefined;
}

export function messageOf(operation: BoundOperation, direction: Direction): BoundMessage | undefined {
  return direction === "request" ? operation.input : operation.output;
}

/** A part with an element is that element. One with a type is named after itself (WSDL 1.1 §3.5, WS-I R2735). */
export function accessorOf(part: Part, namespace = ""): Accessor {
  const declaration = part.element && resolve(part.element);
  const name = declaration?.name ?? part.element?.slot ?? qname(namespace, part.name);
  return { part, name, declaration, type: declaration ? typeOf(declaration) : part.type && resolve(part.type) };
}

/** What stands in the body, the rpc wrapper or the fault's detail, in order. */
export function bodyAccessorsOf({ parts, rpcWrapper, use, namespace }: BoundMessage): Accessor[] {
  return parts.map((part) => accessorOf(part, !rpcWrapper && use === "encoded" ? namespace : ""));
}

export interface HeaderAccessor extends Accessor {
  readonly encoding: Encoding;
}

/** Header blocks have to be qualified, so a part with a type takes a namespace from the binding or its WSDL. */
export function headerAccessorsOf({ headers }: BoundMessage): HeaderAccessor[] {
  const all = headers.map(({ part, ...encoding }) => ({
    ...accessorOf(part, encoding.namespace ?? part.type?.declaration.module.targetNamespace),
    encoding,
  }));
  return all.filter(({ name }, index) => all.findIndex((other) => sameName(other.name, name)) === index);
}

/** The names that the part's element may have: its own, and those of its substitution group. */
export function namesOf({ name, declaration }: Accessor): QName[] {
  return declaration ? substitutesOf(declaration).map((substitute) => substitute.name) : [name];
}

export function isCarriedBy(accessor: Accessor, element: QName): boolean {
  return namesOf(accessor).some((name) => sameName(name, element));
}
