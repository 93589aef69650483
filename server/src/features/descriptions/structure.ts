import { resolve } from "../../symbols/table";
import { valueOf, type XmlElement } from "../../xml/tree";
import { attributesOf, type AttributeUse } from "../../xsd/attributes";
import { contentOf, isModelGroup, termOf } from "../../xsd/content";
import { ancestryOf, assertionsOf, typeOf } from "../../xsd/derivation";
import { describeWildcard } from "../../xsd/describe";
import type { ComplexType, Particle, ValueConstraint } from "../../xsd/model";
import { type Local, localsHeldBy, type Owner } from "../occurrences/locals";
import { expression, inline, literal, valuesOf } from "./values";

const MOST_LINES = 30;
const MOST_ANONYMOUS_DEPTH = 2;
/** Groups that use each other twice over can unfold without end and never write a line. */
const MOST_STEPS = 20_000;

export interface Occurs {
  readonly min: number;
  readonly max: number;
}

/** `name?: Type`, `name: Type[1..*] | nil = "default"`, and what a comment should add. */
export function memberOf(local: Local, occurs: Occurs, value = local.value): { text: string; notes: string[] } {
  const type = typeOf(local);
  const values = type?.kind === "simpleType" && !type.name ? valuesOf(type) : undefined;
  const written = local.type?.kind === "reference" ? local.type.written : "unknown";
  const typeText = values ? inline(values.alternatives) : type ? (type.name?.localName ?? "{…}") : written;
  const wrapped = occurs.max > 1 && typeText.includes(" | ") ? `(${typeText})` : typeText;
  const name = `${local.kind === "attribute" ? "@" : ""}${local.name.localName}`;
  const nil = local.kind === "element" && local.nillable ? " | nil" : "";
  return {
    text: `${name}${optional(occurs)}: ${wrapped}${repeats(occurs)}${nil}${assigned(value)}`,
    notes: [...(value?.kind === "fixed" ? ["fixed"] : []), ...(values?.facets ?? [])],
  };
}

export function commented(text: string, notes: readonly string[]): string {
  return notes.length > 0 ? `${text} // ${notes.join(", ")}` : text;
}

function optional({ min, max }: Occurs): string {
  return min === 0 && max === 1 ? "?" : "";
}

function repeats({ min, max }: Occurs): string {
  if (max === 1) return "";
  return min === max ? `[${min}]` : `[${min}..${max === Infinity ? "*" : max}]`;
}

function assigned(value: ValueConstraint | undefined): string {
  return value ? ` = ${literal(value.attribute.value)}` : "";
}

/** `head { … }` with the members of a type or a group, inherited ones too, cut off where it gets long. */
export function structureOf(head: string, owner: Owner): string[] {
  const lines: string[] = [];
  const shown = new Set<Local>();
  const pending = stepsInto(owner, { indent: "  ", depth: 0, from: undefined, ancestors: [] }).reverse();
  for (let steps = 0; lines.length < MOST_LINES && steps < MOST_STEPS; steps++) {
    const step = pending.pop();
    if (!step) break;
    if (step.kind !== "line") {
      for (const next of unfold(step).reverse()) pending.push(next);
      continue;
    }
    lines.push(step.text);
    if (step.local) shown.add(step.local);
  }
  const closers = pending.reverse().flatMap((step) => (step.kind === "line" && step.closes ? step.text : []));
  const hidden = pending.length > closers.length ? localsHeldBy(owner).filter((local) => !shown.has(local)) : undefined;
  if (lines.length === 0 && !hidden) return [`${head} {}`];
  const more = hidden ? [hidden.length > 0 ? `  // … ${hidden.length} more` : "  // …"] : [];
  return [`${head} {`, ...lines, ...closers, ...more, "}"];
}

interface Setting {
  readonly indent: string;
  /** How many anonymous types lie around. */
  readonly depth: number;
  /** The base type that the members come from. */
  readonly from: string | undefined;
  readonly ancestors: readonly ComplexType[];
  readonly inChoice?: boolean;
}

type Step =
  | { readonly kind: "line"; readonly text: string; readonly local?: Local; readonly closes?: true }
  | { readonly kind: "particle"; readonly particle: Particle; readonly setting: Setting };

function stepsInto(owner: Owner, outer: Setting): Step[] {
  const bases = owner.kind === "complexType" ? ancestryOf(owner).slice(1) : [];
  const setting = { ...outer, ancestors: bases.filter((base) => base.kind === "complexType") };
  const line = (text: string): Step => ({ kind: "line", text: setting.indent + text });
  if (owner.kind === "group") {
    const particle = owner.group && { node: undefined, min: 1, max: 1, term: owner.group };
    return particle ? [{ kind: "particle", particle, setting }] : [];
  }
  const steps: Step[] = [];
  const content = owner.kind === "complexType" ? contentOf(owner) : undefined;
  if (owner.kind === "complexType" && content?.kind === "simple") {
    const { alternatives, facets } = valuesOf(owner);
    steps.push(line(commented(`(text): ${inline(alternatives)}`, facets)));
  }
  if (content?.kind === "elements" && content.mixed) steps.push(line("// text may stand between the elements"));
  // Where the base is unresolved, the type's own part is all that is known.
  const particle = content?.kind === "elements" ? content.particle : owner.kind === "complexType" && owner.particle;
  if (particle) steps.push({ kind: "particle", particle, setting });
  if (content?.kind === "elements" && content.open) {
    const { mode, wildcard } = content.open;
    steps.push(
      line(`any[0..*] // ${describeWildcard(wildcard, "element")}, ${mode === "suffix" ? "at the end" : "anywhere"}`),
    );
  }
  const { uses, wildcard } = attributesOf(owner);
  // One more than can be shown, so that the cut is noticed.
  for (const use of [...uses.values()].slice(0, MOST_LINES + 1)) steps.push(attributeLine(use, setting));
  if (wildcard) steps.push(line(`@* // ${describeWildcard(wildcard, "attribute")}`));
  for (const { node } of owner.kind === "complexType" ? assertionsOf(owner) : []) {
    steps.push(
      line(commented(`assert ${expression(valueOf(node, "test") ?? "")}`, origin(baseHolding(node, setting)))),
    );
  }
  return steps;
}

function attributeLine({ declaration, required, value, written }: AttributeUse, setting: Setting): Step {
  const { text, notes } = memberOf(declaration, { min: Number(required), max: 1 }, value);
  const item =
    written.arrayType && (resolve(written.arrayType.item)?.name?.localName ?? written.arrayType.item.written);
  const array = item === undefined ? [] : [`of ${item}${written.arrayType?.ranks}`];
  const comment = [...array, ...notes, ...origin(baseHolding(written.node, setting))];
  return { kind: "line", text: setting.indent + commented(text, comment), local: declaration };
}

function unfold({ particle, setting: outer }: Step & { kind: "particle" }): Step[] {
  const setting = { ...outer, from: outer.from ?? baseHolding(particle.node, outer) };
  const { indent, depth, from } = setting;
  const term = termOf(particle);
  const line = (text: string, notes: readonly string[] = [], local?: Local): Step => {
    return { kind: "line", text: indent + commented(text, [...notes, ...origin(from)]), local };
  };
  const closer = (rest = ""): Step => ({ kind: "line", text: `${indent}}${rest}`, closes: true });
  const occurs = optional(particle) + repeats(particle);
  if (particle.max === 0) return [];
  if (!term) return particle.term.kind === "reference" ? [line(particle.term.written + occurs, ["unresolved"])] : [];
  if (term.kind === "wildcard") return [line(`any${occurs}`, [describeWildcard(term, "element")])];
  if (isModelGroup(term)) {
    const isFlat = occurs === "" && (term.particles.length === 1 || (term.kind === "sequence" && !setting.inChoice));
    const inner = isFlat ? setting : { ...setting, indent: `${indent}  `, inChoice: term.kind !== "sequence" };
    const steps = term.particles.map((next): Step => ({ kind: "particle", particle: next, setting: inner }));
    return isFlat ? steps : [{ kind: "line", text: `${indent}${term.kind}${occurs} {` }, ...steps, closer()];
  }
  const { text, notes } = memberOf(term, particle);
  const [before = "", after] = text.split("{…}");
  if (term.global || term.type?.kind !== "complexType" || depth >= MOST_ANONYMOUS_DEPTH) {
    return [line(text, notes, term)];
  }
  const inner = { indent: `${indent}  `, depth: depth + 1, from: undefined, ancestors: [] };
  return [line(`${before}{`, notes, term), ...stepsInto(term.type, inner), closer(after)];
}

function baseHolding(node: XmlElement | undefined, { ancestors }: Setting): string | undefined {
  const holds = ({ node: { document, start, end } }: ComplexType): boolean =>
    node?.document === document && start <= node.start && node.start < end;
  return node && ancestors.find(holds)?.name?.localName;
}

function origin(base: string | undefined): string[] {
  return base === undefined ? [] : [`from ${base}`];
}
