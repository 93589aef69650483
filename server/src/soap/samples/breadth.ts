// Which optional children a sample shows. .NET and JAX-WS make every string and object optional, so near the top
// of a message "optional" says nothing about what matters.
import { attributesOf } from "../../xsd/attributes";
import { contentOf } from "../../xsd/content";
import { contentModelOf } from "../../xsd/content-model/model";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, TypeDefinition } from "../../xsd/model";
import type { SampleElement } from "./nodes";
import type { Plan } from "./plan";

export type Breadth = "all" | ReadonlySet<ElementDeclaration>;

/** A parameter with up to so many members shows them all. */
const SMALL_PARAMETER = 12;
/** A larger one shows this many of those that hold a value. */
const VALUES_OF_PARAMETER = 20;
/** An object inside a parameter shows its values if it has up to so many members. */
const SMALL_MEMBER = 6;
/** What would otherwise be empty shows this many values. */
const VALUES_OF_EMPTY = 4;

const NOTHING: Breadth = new Set();

export function breadthAt(node: SampleElement, type: TypeDefinition, plan: Plan): Breadth {
  if (isWhole(node, plan)) return "all";
  if (plan.extent === "required") return NOTHING;
  const members = contentModelOf(type)?.elements ?? [];
  const { level } = node;
  if (level === 0 || (level === 1 && members.length <= SMALL_PARAMETER)) return "all";
  const values = members.filter(holdsValue);
  const isEmpty = plan.costs.of(type) === 0;
  if (values.length === 0) return isEmpty ? new Set(members.slice(0, 1)) : NOTHING;
  if (level === 1) return new Set(values.slice(0, VALUES_OF_PARAMETER));
  if (level === 2 && members.length <= SMALL_MEMBER) return new Set(values);
  return isEmpty ? new Set(values.slice(0, VALUES_OF_EMPTY)) : NOTHING;
}

/** Whether the element's optional attributes are shown. They may be all that it has, or be parameters themselves. */
export function showsAttributes(node: SampleElement, type: TypeDefinition, plan: Plan): boolean {
  if (isWhole(node, plan)) return true;
  if (plan.extent === "required") return false;
  const { size } = attributesOf(type).uses;
  const kind = contentOf(type)?.kind;
  if (kind === "empty") return node.level <= 1 || size <= VALUES_OF_EMPTY;
  return node.level === 0 ? size <= SMALL_PARAMETER : node.level === 1 && kind !== "simple" && size <= VALUES_OF_EMPTY;
}

/** Whether all that is optional in the element was asked for, attributes too. */
function isWhole({ depth }: SampleElement, plan: Plan): boolean {
  return plan.extent === "full" || depth + plan.level < plan.depth;
}

/** The level of an element's children. An object in a list, or in a mere wrapper, counts as standing in its place. */
export function levelBelow({ level }: SampleElement, type: TypeDefinition): number {
  return level > 0 && contentModelOf(type)?.elements.length === 1 ? level : level + 1;
}

function holdsValue(declaration: ElementDeclaration): boolean {
  const type = typeOf(declaration);
  return type !== undefined && contentOf(type)?.kind === "simple";
}
