import { counted, quoted } from "../../base/wording";
import { splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { resolveName, undeclaredPrefixMessage } from "../../xml/scopes";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { tokensOf, trimSpace } from "../../xml/white-space";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { contentModelOf } from "../../xsd/content-model/model";
import { typeOf } from "../../xsd/derivation";
import { describeType } from "../../xsd/describe";
import type { TypeDefinition } from "../../xsd/model";
import { derivesFrom } from "../../xsd/substitution";
import { type ArrayShape, ranksIn } from "../arrays";
import type { EncodedGraph, Expectation } from "./encoded";

/** What an array says of itself: SOAP 1.1 §5.4.2, SOAP 1.2 part 2 §3.1.4 and §3.1.6. */
interface Statement {
  readonly item: TypeDefinition | undefined;
  /** Of the arrays that are its items. */
  readonly innerRanks: readonly number[];
  /** Infinity where a dimension's size is not given. Undefined where not even the dimensions are. */
  readonly sizes: readonly number[] | undefined;
}

export function isArray({ attributes }: XmlElement): boolean {
  return attributes.some(({ namespace, localName }) =>
    namespace === NS.soapenc
      ? localName === "arrayType"
      : namespace === NS.enc && (localName === "itemType" || localName === "arraySize"),
  );
}

/** `shape` is undefined where the contract's type is no `soapenc:Array`. */
export function checkArray(
  graph: EncodedGraph,
  array: XmlElement,
  shape: ArrayShape | undefined,
  type: TypeDefinition,
): void {
  const declared = shape ?? shapeOfList(type);
  if (!declared) {
    return graph.invalid(
      nameSpan(array),
      `<${array.name}> is an array, but the contract has ${describeType(type)} here.`,
    );
  }
  const stated = statementOf(graph, array);
  if (stated.sizes) checkPositions(graph, array, stated.sizes);
  const expected = itemExpectation(declared, stated);
  if (expected) for (const item of array.children) graph.expect(item, expected);
}

/** Encoded services send a type that holds one repeated element as an array too. */
function shapeOfList(type: TypeDefinition): ArrayShape | undefined {
  const [only, other] = contentModelOf(type)?.elements ?? [];
  const item = type === ANY_TYPE ? ANY_TYPE : only && !other ? typeOf(only) : undefined;
  return item && { item, ranks: [1], itemName: only?.name };
}

function itemExpectation(declared: ArrayShape, stated: Statement): Expectation | undefined {
  const { item: base } = declared;
  const item = base && stated.item && derivesFrom(stated.item, base) ? stated.item : base;
  // Stacks send the same contract type as a table or as a list of lists, so the array's own word counts.
  const isTable = (stated.sizes?.length ?? 1) > 1;
  const nestsByName = base !== ANY_TYPE && base?.kind === "complexType" && declared.ranks.length === 1;
  const ranks =
    stated.innerRanks.length > 0 && !nestsByName ? stated.innerRanks : isTable ? [] : declared.ranks.slice(1);
  return ranks.length > 0 ? { item, ranks, itemName: undefined } : item;
}

function statementOf(graph: EncodedGraph, array: XmlElement): Statement {
  const given = (localName: string, namespace: string): XmlAttribute | undefined => {
    const attribute = attributeOf(array, localName, namespace);
    return attribute && !graph.options.skipValue?.(attribute, attribute.value, undefined) ? attribute : undefined;
  };
  const arrayType = given("arrayType", NS.soapenc);
  if (arrayType) {
    const [, name, inner = "", sizes = ""] =
      /^([^\s[\]]+)((?:\[,*\])*)\[((?:\d+(?:,\d+)*|,*))\]$/.exec(arrayType.value.replace(/\s/g, "")) ?? [];
    if (name !== undefined)
      return {
        item: typeNamed(graph, arrayType, name),
        innerRanks: ranksIn(inner),
        sizes: sizes.split(",").map(sizeOf),
      };
    graph.invalid(
      valueSpan(arrayType),
      `${quoted(arrayType.value)} is not an array type. Write the items' type and the size, as in xs:int[3] or xs:int[2,3].`,
    );
  }
  const itemType = given("itemType", NS.enc);
  const arraySize = given("arraySize", NS.enc);
  const isSize = arraySize && /^(\*|\d+)(\s+\d+)*$/.test(trimSpace(arraySize.value));
  if (arraySize && !isSize) {
    graph.invalid(
      valueSpan(arraySize),
      `${quoted(arraySize.value)} is not an array size. Write a number for each dimension; only the first may be *.`,
    );
  }
  return {
    item: itemType && typeNamed(graph, itemType, itemType.value),
    innerRanks: [],
    sizes: isSize ? tokensOf(arraySize.value).map(sizeOf) : undefined,
  };
}

function sizeOf(written: string): number {
  return written === "" || written === "*" ? Infinity : Number(written);
}

function typeNamed(graph: EncodedGraph, attribute: XmlAttribute, written: string): TypeDefinition | undefined {
  const name = resolveName(attribute.owner.scope, written);
  if (!name) graph.invalid(valueSpan(attribute), undeclaredPrefixMessage(splitName(written.trim()).prefix));
  return name && graph.symbols.lookup("type", name);
}

/** An array may have fewer items than its size: from an `offset` on, or each at its `position`. */
function checkPositions(graph: EncodedGraph, array: XmlElement, sizes: readonly number[]): void {
  const capacity = sizes.includes(0) ? 0 : sizes.reduce((product, size) => product * size, 1);
  const taken = new Set<number>();
  let next = indexAt(graph, attributeOf(array, "offset", NS.soapenc), sizes) ?? 0;
  for (const item of array.children) {
    const position = attributeOf(item, "position", NS.soapenc);
    const index = position ? indexAt(graph, position, sizes) : next;
    if (index === undefined) continue;
    if (index >= capacity) {
      return graph.invalid(
        nameSpan(item),
        `The array says that it has room for ${counted(capacity, "item")}, and this one lies beyond. Raise its size.`,
      );
    }
    if (taken.has(index))
      graph.invalid(
        position ? valueSpan(position) : nameSpan(item),
        "Another item of the array already has this position.",
      );
    taken.add(index);
    next = index + 1;
  }
}

/** Counts row by row. Undefined where the coordinates are missing, or not those of a place in the array. */
function indexAt(
  graph: EncodedGraph,
  attribute: XmlAttribute | undefined,
  sizes: readonly number[],
): number | undefined {
  if (!attribute || graph.options.skipValue?.(attribute, attribute.value, undefined)) return undefined;
  const coordinates = /^\[(\d+(?:,\d+)*)\]$/.exec(attribute.value.replace(/\s/g, ""))?.[1]?.split(",").map(Number);
  const isInside = (coordinate: number, dimension: number): boolean =>
    coordinate < (sizes[dimension] ?? 0) || (coordinate === 0 && attribute.localName === "offset");
  if (coordinates?.length === sizes.length && coordinates.every(isInside)) {
    const isBounded = sizes.slice(1).every(Number.isFinite);
    return isBounded
      ? coordinates.reduce((index, coordinate, dimension) => index * (sizes[dimension] ?? 1) + coordinate)
      : undefined;
  }
  const last = sizes.map((size) => (Number.isFinite(size) ? Math.max(0, size - 1) : "n")).join(",");
  graph.invalid(
    valueSpan(attribute),
    `${quoted(attribute.value)} is no place in this array. Expected [${sizes.map(() => 0).join(",")}] to [${last}].`,
  );
  return undefined;
}
