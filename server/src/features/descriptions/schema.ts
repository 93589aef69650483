import { listOf } from "../../base/wording";
import { valueOf } from "../../xml/tree";
import { ANY_SIMPLE_TYPE, ANY_TYPE } from "../../xsd/built-in-types";
import { builtinType } from "../../xsd/datatypes/builtins";
import { ancestryOf, baseOf, headsOf, membersOf, subtypesOf, typeOf, typeUsed } from "../../xsd/derivation";
import { documentationOf } from "../../xsd/documentation";
import type { BuiltInType, ComplexType, IdentityConstraint, SimpleType, TypeDefinition } from "../../xsd/model";
import { occursOf, tokenOf } from "../../xsd/syntax";
import type { Local } from "../occurrences/locals";
import { type Component, nameOf } from "../occurrences/occurrence";
import { code, shortened } from "./markdown";
import { commented, memberOf, type Occurs, structureOf } from "./structure";
import { expression, inline, valuesOf } from "./values";

const MOST_VALUES = 20;
const MOST_BASES = 8;

export interface Description {
  /** Lines of plain text. */
  readonly signature: readonly string[];
  /** Plain text, for a component that has no documentation of its own. */
  readonly documentation?: string;
  /** Paragraphs of Markdown. */
  readonly facts?: readonly (string | false | undefined)[];
}

export function describeBuiltIn(type: BuiltInType): Description {
  const { summary = "Any attributes and any content.", example, xsd11 } = builtinType(type.name.localName) ?? {};
  return {
    signature: [`type ${type.name.localName} // built in${xsd11 ? ", since XSD 1.1" : ""}`],
    documentation: summary,
    facts: [example && `Example: ${code(example)}`, derivationOf(type)],
  };
}

export function describeDefinedType(type: SimpleType | ComplexType): Description {
  const head = `${type.kind === "complexType" && type.abstract ? "abstract " : ""}type ${nameOf(type)}`.trimEnd();
  return { signature: expansionOf(head, type), facts: [derivationOf(type), named("Subtypes:", subtypesOf(type))] };
}

/** With its type spelled out, since that is what the user hovers for. */
export function describeLocal(local: Local): Description {
  const type = typeOf(local);
  const { text, notes } = memberOf(local, occurrencesOf(local));
  const isElement = local.kind === "element";
  const head = `${isElement && local.abstract ? "abstract " : ""}${local.kind} ${text.replace(/^@/, "")}`;
  const signature = [commented(head, notes)];
  if (type?.kind === "complexType" && !type.name) {
    const [before = "", after = ""] = head.split("{…}");
    signature.splice(0, 1, ...structureOf(before.trimEnd() + inheritance(type), type));
    signature.push(`${signature.pop()}${after}`);
  } else if (type?.kind === "simpleType" && !type.name && head.includes("| …")) {
    signature.push(...enumerationOf(type));
  } else if (type?.name && type.kind !== "builtInType") {
    signature.push(...describeDefinedType(type).signature);
  }
  for (const { test, type: use } of (isElement && local.alternatives) || []) {
    const name = typeUsed(use)?.name?.localName ?? (use?.kind === "reference" ? use.written : "{…}");
    signature.push(`${test ? `if ${expression(test.value)}` : "otherwise"}: ${name}`);
  }
  return {
    signature,
    documentation: type?.kind === "builtInType" ? undefined : documentationOf(type?.node),
    facts: [
      type && type.kind !== "builtInType" && derivationOf(type),
      type?.kind === "complexType" && named(`${code("xsi:type")} may name`, subtypesOf(type), "or"),
      isElement && named("May stand for", headsOf(local), "or"),
      isElement && named("Substitution group:", membersOf(local)),
    ],
  };
}

export function describeConstraint({ kind, name, selector, fields, refer }: IdentityConstraint): Description {
  const paths = `${selector?.value ?? ""} (${fields.map(({ value }) => value).join(", ")})`;
  return { signature: [`${kind} ${name.localName}: ${paths}${refer ? ` refers to ${refer.written}` : ""}`] };
}

function occurrencesOf({ kind, node, global }: Local): Occurs {
  if (global) return { min: 1, max: 1 };
  if (kind === "attribute") return { min: Number(tokenOf(node, "use") === "required"), max: 1 };
  return { min: occursOf(node, "minOccurs"), max: occursOf(node, "maxOccurs") };
}

function expansionOf(head: string, type: SimpleType | ComplexType): string[] {
  if (type.kind === "complexType") return structureOf(head + inheritance(type), type);
  const { alternatives, facets } = valuesOf(type);
  const line = `${head} = ${inline(alternatives)}`;
  if (line.includes("| …") || (alternatives.length > 1 && explanationsOf(type).size > 0)) {
    return [`${head} =`, ...enumerationOf(type)];
  }
  const whole = commented(line, facets);
  return whole.length <= 80 ? [whole] : [line, ...facets.map((facet) => `  // ${facet}`)];
}

function inheritance(type: ComplexType): string {
  if (!type.base || baseOf(type) === ANY_TYPE) return "";
  return ` ${type.method === "extension" ? "extends" : "restricts"} ${baseOf(type)?.name?.localName ?? type.base.written}`;
}

/** A line for each value. */
function enumerationOf(type: SimpleType): string[] {
  const { alternatives } = valuesOf(type);
  const explanations = explanationsOf(type);
  const lines = alternatives
    .slice(0, MOST_VALUES)
    .map((text) => commented(`  | ${text}`, explanations.get(text) ?? []));
  return alternatives.length > MOST_VALUES ? [...lines, `  // … ${alternatives.length - MOST_VALUES} more`] : lines;
}

/** The documentation of the first enumerated values, by their literals. */
function explanationsOf(type: SimpleType): Map<string, string[]> {
  const written = ancestryOf(type)
    .map((step) =>
      step.kind === "simpleType" ? step.facets.filter(({ localName }) => localName === "enumeration") : [],
    )
    .find((facets) => facets.length > 0);
  return new Map(
    (written ?? []).slice(0, MOST_VALUES).flatMap((facet) => {
      const text = documentationOf(facet);
      return text === "" ? [] : [[JSON.stringify(valueOf(facet, "value")), [shortened(text, 70)]]];
    }),
  );
}

/** Nothing where the signature says it all. */
function derivationOf(type: TypeDefinition): string | undefined {
  const chain = ancestryOf(type).filter((step) => step.name && step !== ANY_TYPE && step !== ANY_SIMPLE_TYPE);
  const builtIn = type.kind === "builtInType" ? -1 : chain.findIndex(({ kind }) => kind === "builtInType");
  const names = chain.slice(0, builtIn < 0 ? undefined : builtIn + 1).map((step) => code(nameOf(step)));
  if (names.length < (type.kind === "builtInType" ? 2 : 3)) return undefined;
  return `Derivation: ${(names.length > MOST_BASES ? [...names.slice(0, MOST_BASES), "…"] : names).join(" → ")}`;
}

function named(label: string, components: readonly Component[], conjunction: "and" | "or" = "and"): string | false {
  const names = components.map((component) => code(nameOf(component)));
  return names.length > 0 && `${label} ${listOf(names, conjunction)}`;
}
