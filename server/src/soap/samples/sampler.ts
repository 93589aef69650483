import { LIMITS } from "../../base/limits";
import { Failure } from "../../base/problem";
import type { SoapVersion } from "../../wsdl/model";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributesOf } from "../../xsd/attributes";
import { ANY_SIMPLE_TYPE, ANY_TYPE, BUILT_IN_TYPES } from "../../xsd/built-in-types";
import { contentOf } from "../../xsd/content";
import { typeOf } from "../../xsd/derivation";
import type { TypeDefinition } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { type ArrayShape, arrayShapeOf, isEncodingNamespace } from "../arrays";
import { concreteTypesOf } from "./alternatives";
import { addChildren } from "./children";
import { arrayAttributes, XSI_NIL, XSI_TYPE } from "./encoded";
import { Growth } from "./growth";
import { addComment, elementsIn, type SampleElement, sampleElement } from "./nodes";
import type { Plan } from "./plan";

/** Beyond a wrapper inside a wrapper inside a wrapper, optional content is no longer the "first level". */
const DEEPEST_WRAPPER = 2;
const STRING = BUILT_IN_TYPES.get("string") as TypeDefinition;

/** Fills an element level by level, so that a budget which runs out cuts off the deepest content, not the last. */
export function fillSample(top: SampleElement, plan: Plan): void {
  const growth = new Growth(plan);
  const pending = [top];
  for (const node of pending) {
    if (node.depth >= LIMITS.depth) {
      throw new Failure(
        `The smallest valid <${top.name.localName}> nests deeper than the limit of ${LIMITS.depth} levels.`,
      );
    }
    for (const child of fillElement(node, growth)) pending.push(child);
  }
}

/** Gives the elements that are still to be filled. */
function fillElement(node: SampleElement, growth: Growth): SampleElement[] {
  const { plan } = growth;
  const { declaration, type: declared } = node;
  if (!declared) return [];
  const shape = plan.encoding && arrayShapeOf(declared);
  if (shape && plan.encoding) return fillArray(node, shape, plan.encoding, growth);

  const type = typeFor(node, declared, growth);
  if (type.name && (type !== declared || plan.encoding)) node.attributes.push({ name: XSI_TYPE, value: type.name });
  addAttributes(node, type, growth);
  const cost = declaration?.value ? 0 : plan.costs.of(type);
  if (declaration?.nillable && !declaration.value && !growth.affordsContent(node, cost)) {
    node.attributes.push({ name: XSI_NIL, value: "true" });
    return [];
  }
  const content = type === ANY_TYPE ? undefined : contentOf(type);
  if (content?.kind === "simple") {
    const { name, ordinal } = node;
    const value = plan.values.at({
      ...name,
      type,
      datatype: content.datatype,
      constraint: declaration?.value,
      ordinal,
    });
    if (!value) addComment(node, "No value was found that meets all the facets of its type");
    else if (value.value !== "") node.children.push({ kind: "text", ...value });
    growth.chargeFor(value);
  } else if (declaration?.value) {
    node.children.push({ kind: "text", value: declaration.value.attribute.value });
  } else if (content?.kind === "elements") {
    if (cost === Infinity && growth.isRecursive(node.parent, declared)) {
      addComment(node, "Its type requires itself without end");
      return [];
    }
    const opens = plan.extent === "first-level" && cost === 0 && isWrapper(node);
    addChildren(node, content.particle, plan.extent === "full" || opens, growth);
    if (content.mixed && plan.extent !== "required" && node.children.length === 0) {
      node.children.push({ kind: "text", value: "text" });
    }
  }
  return elementsIn(node);
}

/** Whether the message has nothing but this element and those around it. */
function isWrapper({ parent, depth }: SampleElement): boolean {
  return !parent || (depth <= DEEPEST_WRAPPER && elementsIn(parent).length === 1 && isWrapper(parent));
}

function typeFor(node: SampleElement, declared: TypeDefinition, growth: Growth): TypeDefinition {
  const { declaration, parent } = node;
  if (declared === ANY_TYPE || declared === ANY_SIMPLE_TYPE) {
    // Data binders need to be told what such a value is. An element with no type at all is usually meant to be empty.
    const isValue = declaration ? parent && declaration.type && declaration.block.length === 0 : true;
    return isValue && (declared === ANY_TYPE || growth.plan.encoding) ? STRING : declared;
  }
  return growth.choose(node, concreteTypesOf(declared, declaration), growth.plan.costs.of) ?? declared;
}

function addAttributes(node: SampleElement, type: TypeDefinition, growth: Growth): void {
  const { extent, values, needs } = growth.plan;
  for (const { name, declaration, required, value: constraint } of attributesOf(type).uses.values()) {
    const isPlumbing = isEncodingNamespace(declaration.schema.targetNamespace) || PLUMBING.includes(name.namespace);
    if (!required && !needs(name.localName) && (extent !== "full" || isPlumbing || !growth.spend(1))) continue;
    const ownType = typeOf(declaration) ?? STRING;
    const datatype = datatypeOf(ownType);
    const value = datatype && values.at({ ...name, type: ownType, datatype, constraint, ordinal: node.ordinal });
    if (value || required) node.attributes.push({ name, optional: !required, ...(value ?? { value: "" }) });
    growth.chargeFor(value);
  }
}

/** Optional attributes of these namespaces change how a message is processed, so a sample leaves them out. */
const PLUMBING: readonly string[] = [NS.soapenv, NS.env, NS.xsi];

/** One item, or none where the array holds what it is part of. */
function fillArray(array: SampleElement, shape: ArrayShape, encoding: SoapVersion, growth: Growth): SampleElement[] {
  const { item, ranks, itemName } = shape;
  const cost = item ? ranks.length + growth.plan.costs.of(item) : Infinity;
  const hasItem = item !== undefined && !growth.isRecursive(array, item) && growth.spend(cost);
  let holder = array;
  for (let level = 0; level < (hasItem ? ranks.length : 1); level++) {
    holder.attributes.push(...arrayAttributes({ ...shape, ranks: ranks.slice(level) }, Number(hasItem), encoding));
    const type = level === ranks.length - 1 ? item : undefined;
    if (hasItem) holder = sampleElement(qname("", itemName?.localName ?? "item"), { parent: holder, type });
  }
  return hasItem ? [holder] : [];
}
