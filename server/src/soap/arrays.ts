import { resolve } from "../symbols/table";
import type { SoapVersion } from "../wsdl/model";
import type { QName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { ANY_TYPE } from "../xsd/built-in-types";
import { isModelGroup, termOf } from "../xsd/content";
import { ancestryOf, typeOf } from "../xsd/derivation";
import type { ComplexType, ElementDeclaration, Particle, TypeDefinition } from "../xsd/model";

/** What a type that is derived from `soapenc:Array` says of its items (WSDL 1.1 §2.2). */
export interface ArrayShape {
  /** The type of the innermost items; undefined where it is unresolved. */
  readonly item: TypeDefinition | undefined;
  /** The number of dimensions of the array, then of the arrays that are its items, and so on. */
  readonly ranks: readonly number[];
  /** The name that the schema gives the items. It has no meaning on the wire. */
  readonly itemName: QName | undefined;
}

export function isEncodingNamespace(namespace: string | undefined): boolean {
  return namespace === NS.soapenc || namespace === NS.enc;
}

/** Which SOAP encoding a binding means. Some SOAP 1.2 bindings ask for that of SOAP 1.1. */
export function encodingVersionOf(encodingStyle: string | undefined, version: SoapVersion): SoapVersion {
  return encodingStyle?.includes(NS.enc) ? "1.2" : encodingStyle?.includes(NS.soapenc) ? "1.1" : version;
}

export function arrayShapeOf(type: TypeDefinition): ArrayShape | undefined {
  const ancestry = ancestryOf(type);
  const base = ancestry.findIndex(({ name }) => name?.localName === "Array" && isEncodingNamespace(name.namespace));
  if (base < 0) return undefined;
  const own = ancestry.slice(0, base).filter((ancestor): ancestor is ComplexType => ancestor.kind === "complexType");
  const [stated] = own.flatMap(({ attributes }) => attributes.flatMap(({ arrayType }) => arrayType ?? []));
  const [declared] = own.flatMap(({ particle }) => firstElementIn(particle) ?? []);
  const ranks = ranksIn(stated?.ranks ?? "");
  const item = stated ? resolve(stated.item) : declared ? typeOf(declared) : ANY_TYPE;
  return { item, ranks: ranks.length > 0 ? ranks : [1], itemName: declared?.name };
}

function firstElementIn(particle: Particle | undefined): ElementDeclaration | undefined {
  let term = particle && termOf(particle);
  while (term && isModelGroup(term)) term = term.particles[0] && termOf(term.particles[0]);
  return term?.kind === "element" ? term : undefined;
}

/** SOAP 1.1 §5.4.2: the last brackets are the array's own, so `[,][]` is a list of tables. */
export function ranksIn(brackets: string): number[] {
  return (brackets.match(/\[[^\]]*\]/g) ?? []).map((pair) => pair.split(",").length).reverse();
}

export function bracketsOf(ranks: readonly number[]): string {
  return ranks
    .toReversed()
    .map((rank) => `[${",".repeat(rank - 1)}]`)
    .join("");
}
