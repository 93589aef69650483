import { memoised } from "../symbols/memo";
import type { Part, Wsdl } from "../wsdl/model";
import type { BoundMessage, BoundOperation } from "../wsdl/operations";
import type { QName } from "../xml/names";
import type { XmlElement } from "../xml/tree";
import type { ComplexType, ElementDeclaration, ModelGroup, Particle, Schema, TypeUse } from "../xsd/model";
import { ANY_LAX } from "../xsd/wildcards";
import type { Direction } from "./envelope";
import { type Accessor, bodyAccessorsOf, headerAccessorsOf } from "./parts";

// What a binding says of a Header, a Body, an rpc wrapper or a fault's detail, put as a schema would put it.
// So the one content-model engine validates and completes those too. The `node` of each is its place in the WSDL.

export interface MessageTypes {
  /** The bound headers in any order, and any others. */
  readonly header: ComplexType;
  readonly body: ComplexType;
  /** The declaration of the rpc wrapper. */
  readonly wrapper: ElementDeclaration | undefined;
}

export function messageTypesOf(operation: BoundOperation, direction: Direction): MessageTypes {
  return direction === "request" ? requestTypesOf(operation) : responseTypesOf(operation);
}

const requestTypesOf = memoised((operation: BoundOperation) => typesOf(operation, operation.input));
const responseTypesOf = memoised((operation: BoundOperation) => typesOf(operation, operation.output));

/** The details of the declared faults, and any others. */
export const detailTypeOf = memoised((operation: BoundOperation): ComplexType => {
  const place = placeOf(operation);
  return openType(place, operation.faults.flatMap(bodyAccessorsOf));
});

interface Place {
  readonly node: XmlElement;
  readonly schema: Schema;
}

function placeOf({ operation, binding }: BoundOperation): Place {
  return { node: operation.node, schema: asSchema(binding.wsdl) };
}

function asSchema(wsdl: Wsdl): Schema {
  const qualified = { qualifiedElements: false, qualifiedAttributes: false };
  return {
    ...wsdl,
    ...qualified,
    kind: "schema",
    xsd: wsdl.symbols.xsd,
    chameleon: false,
    blockDefault: [],
    finalDefault: [],
  };
}

function typesOf(operation: BoundOperation, message: BoundMessage | undefined): MessageTypes {
  const place = placeOf(operation);
  const header = openType(place, message ? headerAccessorsOf(message) : []);
  const parts = (message ? bodyAccessorsOf(message) : []).map((accessor) => particleOf(place, accessor));
  // A message that is unresolved may have any parts, like an open one.
  if (message && (!message.message || message.message.open))
    parts.push({ node: undefined, min: 0, max: Infinity, term: ANY_LAX });
  if (!message?.rpcWrapper) return { header, body: complexType(place, "sequence", parts), wrapper: undefined };
  const attached = message.attachments.map(({ part }) => attachedParticleOf(place, part));
  const wrapper = declare(place, message.rpcWrapper, complexType(place, "sequence", [...parts, ...attached]));
  const body = complexType(place, "sequence", [{ node: place.node, min: 1, max: 1, term: wrapper }]);
  return { header, body, wrapper };
}

function particleOf({ schema }: Place, { part, name }: Accessor): Particle {
  const { node } = part;
  return {
    node,
    min: 1,
    max: 1,
    term: part.element ?? { ...declare({ node, schema }, name, part.type), nillable: true },
  };
}

/** Some stacks point to an attachment from an empty element with `href`, and some leave it out. */
function attachedParticleOf({ schema }: Place, { node, name }: Part): Particle {
  return { node, min: 0, max: 1, term: declare({ node, schema }, { namespace: "", localName: name }, undefined) };
}

function openType(place: Place, accessors: readonly Accessor[]): ComplexType {
  const others: Particle = { node: undefined, min: 1, max: 1, term: ANY_LAX };
  return complexType(place, "choice", [...accessors.map((accessor) => particleOf(place, accessor)), others]);
}

function declare(place: Place, name: QName, type: TypeUse | undefined): ElementDeclaration {
  return {
    ...place,
    kind: "element",
    name,
    type,
    global: false,
    substitutionGroup: undefined,
    nillable: false,
    abstract: false,
    block: [],
    final: [],
    value: undefined,
    constraints: [],
  };
}

/** A choice repeats. The outer sequence keeps a type without particles from being one that refuses white space. */
function complexType(place: Place, kind: ModelGroup["kind"], particles: readonly Particle[]): ComplexType {
  const counts = kind === "choice" ? { min: 0, max: Infinity } : { min: 1, max: 1 };
  const group: Particle = { node: undefined, ...counts, term: { kind, particles } };
  return {
    ...place,
    kind: "complexType",
    name: undefined,
    abstract: false,
    mixed: false,
    block: [],
    final: [],
    simpleContent: false,
    method: "restriction",
    derivationNode: undefined,
    base: undefined,
    particle: { node: undefined, min: 1, max: 1, term: { kind: "sequence", particles: [group] } },
    simpleType: undefined,
    facets: [],
    attributes: [],
    attributeGroups: [],
    attributeWildcard: undefined,
  };
}
