import { LIMITS } from "../../base/limits";
import { Failure } from "../../base/problem";
import type { SoapVersion } from "../../wsdl/model";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { isNamed } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { ANY_SIMPLE_TYPE, ANY_TYPE, BUILT_IN_TYPES } from "../../xsd/built-in-types";
import { contentOf } from "../../xsd/content";
import { typeOf } from "../../xsd/derivation";
import type { Particle, TypeDefinition } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { isAttachmentType, isMapItemType } from "../apache-types";
import { type ArrayShape, arrayShapeOf, isEncodingNamespace } from "../arrays";
import { concreteTypesOf, usableSubtypesOf } from "./alternatives";
import { breadthAt, levelBelow, showsAttributes } from "./breadth";
import { addChildren } from "./children";
import { arrayAttributes, XSI_NIL, XSI_TYPE } from "./encoded";
import { Growth } from "./growth";
import { addComment, elementsIn, type SampleElement, sampleElement, textIn } from "./nodes";
import type { Plan } from "./plan";
import { omissionRemark } from "./remarks";
import { applySettings, selectAlternative } from "./selection";

const STRING = BUILT_IN_TYPES.get("string") as TypeDefinition;

/**
 * Fills an element level by level, so that a budget which runs out cuts off the deepest content, not the last.
 * With `only`, the element gets one occurrence of that particle and nothing else.
 */
export function fillSample(top: SampleElement, plan: Plan, only?: Particle): void {
  const growth = new Growth(plan);
  if (only) addChildren({ node: top, breadth: "all", level: 1, growth }, { ...only, min: Math.max(1, only.min) });
  const pending = only ? elementsIn(top) : [top];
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
  const selecting = selectAlternative(node, plan.costs);
  const { declaration, type: declared } = node;
  if (!declared) return [];
  // A DataSet's schema, of which XSD's own grammar would make a page of noise.
  if (isNamed(node.name, NS.xs, "schema")) return [];
  const shape = plan.encoding && arrayShapeOf(declared);
  if (shape && plan.encoding) return fillArray(node, shape, plan.encoding, growth);

  if (isNamed(node.name, NS.diffgr, "diffgram") && !declaration) {
    // No schema declares it, and so a strict wildcard takes it only with a type (XSD 1.0 §3.10.1).
    node.attributes.push({ name: XSI_TYPE, value: ANY_TYPE.name });
    return [];
  }

  const type = typeFor(node, declared, growth);
  if (type.name && (type !== declared || (plan.encoding && !isMapItemType(type.name))))
    node.attributes.push({ name: XSI_TYPE, value: type.name });
  if (type.name && isAttachmentType(type.name)) {
    node.attributes.push({ name: qname("", "href"), value: `cid:${plan.values.attach(node.name.localName)}` });
    return [];
  }
  const omitted = applySettings(node, selecting, addAttributes(node, type, growth));
  const cost = declaration?.value ? 0 : plan.costs.of(type);
  const endsList = plan.encoding !== undefined && cost > 0 && growth.isRecursive(node.parent, declared);
  if (endsList || (declaration?.nillable && !declaration.value && !growth.affordsContent(node, cost))) {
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
    const filling = { node, breadth: breadthAt(node, type, plan), level: levelBelow(node, type), growth };
    omitted.unshift(...addChildren(filling, content.particle));
    if (content.mixed && plan.extent !== "required" && node.children.length === 0) {
      node.children.push({ kind: "text", value: "text" });
    }
  }
  if (plan.extent !== "required" && omitted.length > 0) noteOmissions(node, omitted, content?.kind, growth);
  return elementsIn(node);
}

/** The comment stands last in the element; but before one that holds text or nothing, and then only once. */
function noteOmissions(node: SampleElement, names: string[], content: string | undefined, growth: Growth): void {
  const text = omissionRemark(names);
  if (content === "elements" && !textIn(node)) return addComment(node, text);
  const siblings = node.parent?.children;
  if (siblings && growth.isFirstMention(text)) siblings.splice(siblings.indexOf(node), 0, { kind: "comment", text });
}

function typeFor(node: SampleElement, declared: TypeDefinition, growth: Growth): TypeDefinition {
  const { declaration, parent } = node;
  if (declared === ANY_TYPE || declared === ANY_SIMPLE_TYPE) {
    // Data binders need to be told what such a value is. An element with no type at all is usually meant to be empty.
    const isValue = declaration ? parent && declaration.type && declaration.block.length === 0 : true;
    return isValue && (declared === ANY_TYPE || growth.plan.encoding) ? STRING : declared;
  }
  const { costs, extent } = growth.plan;
  // WCF writes an abstract class as an empty type, and then refuses an instance of it.
  const isHollow =
    extent !== "required" && contentOf(declared)?.kind === "empty" && attributesOf(declared).uses.size === 0;
  const subtypes = isHollow
    ? usableSubtypesOf(declared, declaration).filter(
        (subtype) => costs.of(subtype) < Infinity && !growth.isRecursive(node.parent, declared),
      )
    : [];
  return (
    growth.choose(node, subtypes.length > 0 ? subtypes : concreteTypesOf(declared, declaration), costs.of) ?? declared
  );
}

/** Gives the names of those that it leaves out. */
export function addAttributes(node: SampleElement, type: TypeDefinition, growth: Growth): string[] {
  const { plan } = growth;
  const { values, needs } = plan;
  const isOpen = showsAttributes(node, type, plan);
  const omitted: string[] = [];
  for (const { name, declaration, required, value: constraint } of attributesOf(type).uses.values()) {
    const isPlumbing = isEncodingNamespace(declaration.schema.targetNamespace) || PLUMBING.includes(name.namespace);
    if (!required && !needs(name.localName) && (!isOpen || isPlumbing || !growth.spend(1))) {
      if (!isPlumbing) omitted.push(`@${name.localName}`);
      continue;
    }
    const ownType = typeOf(declaration) ?? STRING;
    const datatype = datatypeOf(ownType);
    const value = datatype && values.at({ ...name, type: ownType, datatype, constraint, ordinal: node.ordinal });
    if (value || required) node.attributes.push({ name, optional: !required, ...(value ?? { value: "" }) });
    growth.chargeFor(value);
  }
  return omitted;
}

/** Optional attributes of these namespaces change how a message is processed, so a sample leaves them out. */
const PLUMBING: readonly string[] = [NS.soapenv, NS.env, NS.xsi, NS.ser];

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
