import type { Occurs } from "../../features/descriptions/structure";
import { expression, inline, literal, valuesOf } from "../../features/descriptions/values";
import type { Local } from "../../features/occurrences/locals";
import { arrayShapeOf, bracketsOf } from "../../soap/arrays";
import { valueOf, type XmlElement } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { contentOf, isModelGroup, termOf } from "../../xsd/content";
import { ancestryOf, assertionsOf, baseOf, isSimple, subtypesOf, typeOf, typeUsed } from "../../xsd/derivation";
import { describeWildcard } from "../../xsd/describe";
import type { ComplexType, ElementDeclaration, Particle, TypeDefinition, Wildcard } from "../../xsd/model";
import { substitutesOf } from "../../xsd/substitution";
import { type Card, ONCE, type Row, unresolved } from "./cards";

/** Groups that use each other twice over unfold into more than anyone could read. */
const MOST_PARTICLES = 10_000;

export function localRow(local: Local, occurs?: Occurs, value = local.value): Row {
  const type = typeOf(local);
  const { kind, node, name } = local;
  const row = typedRow({ kind, name: name.localName, node, occurs }, type);
  const missing = local.type?.kind === "reference" ? `${local.type.written} (unresolved)` : "unresolved";
  return {
    ...row,
    detail: type ? row.detail : missing,
    ...(local.kind === "element" &&
      local.alternatives && { detail: "by its attributes", card: alternativesCard(local) }),
    notes: () => [
      local.kind === "element" && local.abstract && "abstract",
      local.kind === "element" && local.nillable && "nillable",
      value && `${value.kind} ${literal(value.attribute.value)}`,
      ...(row.notes?.() ?? []),
    ],
  };
}

function alternativesCard(element: ElementDeclaration): Card {
  const { name, node, alternatives = [] } = element;
  const rows = (): Row[] => [
    ...alternatives.map((one) =>
      typedRow(
        { kind: "type", name: one.test ? `if ${expression(one.test.value)}` : "otherwise", node: one.node },
        typeUsed(one.type),
      ),
    ),
    ...(alternatives.every(({ test }) => test)
      ? [typedRow({ kind: "type", name: "otherwise", node }, typeOf(element))]
      : []),
  ];
  return { kind: "element", name: name.localName, detail: "alternatives", node, subject: alternatives, rows };
}

export function typeRow(type: TypeDefinition): Row {
  const row = typedRow({ kind: "type", name: type.name?.localName ?? "", node: type.node }, type);
  return { ...row, detail: type.kind === "complexType" ? derivationOf(type) : anonymousName(type) };
}

/** A row that names its type, and opens into it where there is more to see. */
export function typedRow(row: Row, type: TypeDefinition | undefined): Row {
  if (!type) return { ...row, detail: "unresolved" };
  return {
    ...row,
    detail: type.name?.localName ?? anonymousName(type),
    documented: [row.node, type.node],
    notes: () => (type.kind === "simpleType" ? valueNotes(type) : []),
    card: cardOf(type, row.name),
  };
}

function anonymousName(type: TypeDefinition): string | undefined {
  if (!isSimple(type)) return undefined;
  return enumerationOf(type).length > 0 ? "enumeration" : inline(valuesOf(type).alternatives, 30);
}

function valueNotes(type: TypeDefinition): string[] {
  const { alternatives, facets } = valuesOf(type);
  return type.name || enumerationOf(type).length > 0 ? [inline(alternatives), ...facets] : [...facets];
}

function cardOf(type: TypeDefinition, holder: string): Card | undefined {
  if (type.kind === "builtInType") return undefined;
  const head = { kind: "type", name: type.name?.localName ?? holder, node: type.node, subject: type } as const;
  if (type.kind === "simpleType") {
    return enumerationOf(type).length > 0 ? { ...head, detail: "enumeration", rows: () => valueRows(type) } : undefined;
  }
  const isBare = !type.particle && !type.derivationNode && !type.mixed && !type.attributeWildcard;
  const isEmptyIn11 = !type.assertions?.length && contentOf(type)?.kind !== "elements";
  if (isBare && isEmptyIn11 && type.attributes.length + type.attributeGroups.length + subtypesOf(type).length === 0)
    return undefined;
  const nature = `${type.abstract ? "abstract " : ""}${type.name ? "" : "anonymous "}type`;
  const derivation = derivationOf(type);
  const detail = !derivation ? nature : nature === "type" ? derivation : `${nature}, ${derivation}`;
  return { ...head, detail, rows: () => [...memberRows(type), ...assertionRows(type), ...subtypeRows(type)] };
}

function derivationOf(type: ComplexType): string | undefined {
  const base = baseOf(type);
  if (!type.base || base === ANY_TYPE) return undefined;
  return `${type.method === "extension" ? "extends" : "restricts"} ${base?.name?.localName ?? type.base.written}`;
}

function enumerationOf(type: TypeDefinition): XmlElement[] {
  for (const step of ancestryOf(type)) {
    const values =
      step.kind === "builtInType" ? [] : step.facets.filter(({ localName }) => localName === "enumeration");
    if (values.length > 0) return values;
  }
  return [];
}

function valueRows(type: TypeDefinition): Row[] {
  return enumerationOf(type).map((node) => ({ kind: "value", name: valueOf(node, "value") || '""', node }));
}

/** With the inherited ones, in the order of a message: attributes, then content. */
function memberRows(type: ComplexType): Row[] {
  const array = arrayShapeOf(type);
  if (array) {
    const name = array.itemName?.localName ?? "item";
    const item = typedRow({ kind: "element", name, node: type.node, occurs: { min: 0, max: Infinity } }, array.item);
    return [{ ...item, notes: () => [`SOAP-encoded array ${bracketsOf(array.ranks)}`] }];
  }
  const { uses, wildcard } = attributesOf(type);
  const rows = [...uses.values()].map(({ declaration, required, value, written }): Row => {
    return { ...localRow(declaration, { min: Number(required), max: 1 }, value), node: written.node };
  });
  if (wildcard) rows.push(wildcardRow(wildcard, "attribute", { min: 0, max: Infinity }));
  const content = contentOf(type);
  const text = { kind: "text", name: "text", node: type.derivationNode ?? type.node } as const;
  if (content?.kind === "simple") {
    const { alternatives, facets } = valuesOf(type);
    rows.push({ ...text, detail: inline(alternatives, 30), notes: () => facets });
  }
  if (content?.kind === "elements" && content.mixed) rows.push({ ...text, detail: "between the elements" });
  // Where the base is unresolved, the type's own part is all that is known.
  if (!content && type.base) rows.push(unresolved(type.base.written, type.derivationNode));
  const particle = content?.kind === "elements" ? content.particle : content ? undefined : type.particle;
  const open = content?.kind === "elements" ? content.open : undefined;
  const detail = open?.mode === "suffix" ? "at the end" : "anywhere";
  const openRows = open ? [{ ...wildcardRow(open.wildcard, "element", { min: 0, max: Infinity }), detail }] : [];
  return rows.concat(particle ? particleRows(particle) : [], openRows);
}

function assertionRows(type: ComplexType): Row[] {
  const rows = assertionsOf(type).map(({ node }): Row => ({
    kind: "value",
    name: expression(valueOf(node, "test") ?? ""),
    node,
    indent: 1,
  }));
  return rows.length > 0 ? [{ kind: "list", name: "assertions", node: type.node }, ...rows] : [];
}

function particleRows(top: Particle): Row[] {
  const rows: Row[] = [];
  const pending = [{ particle: top, indent: 0, inSequence: true }];
  for (let next = pending.pop(), steps = 0; next; next = pending.pop(), steps++) {
    if (steps === MOST_PARTICLES) return [...rows, { kind: "problem", name: "The rest is too large to draw" }];
    const { particle, indent, inSequence } = next;
    const { node, min, max } = particle;
    const occurs = { min, max };
    const term = termOf(particle);
    if (max === 0) continue;
    if (!term) {
      if (particle.term.kind === "reference") rows.push({ ...unresolved(particle.term.written, node, indent), occurs });
    } else if (term.kind === "wildcard") {
      rows.push({ ...wildcardRow(term, "element", occurs), indent });
    } else if (isModelGroup(term)) {
      const isLone = term.particles.length === 1;
      const isFlat = min === 1 && max === 1 && (isLone || (term.kind === "sequence" && inSequence));
      if (!isFlat) rows.push({ kind: term.kind, name: term.kind, node, occurs, indent });
      const inner = isFlat ? { indent, inSequence } : { indent: indent + 1, inSequence: term.kind === "sequence" };
      for (const member of term.particles.toReversed()) pending.push({ particle: member, ...inner });
    } else {
      for (const row of elementRows(term, occurs, indent, node)) rows.push(row);
    }
  }
  return rows;
}

/** The head of a substitution group is a choice between its members. */
function elementRows(element: ElementDeclaration, occurs: Occurs, indent: number, node = element.node): Row[] {
  const substitutes = substitutesOf(element);
  if (substitutes.length === 1) return [{ ...localRow(element, occurs), indent }];
  return [
    { kind: "choice", name: element.name.localName, detail: "substitution group", node, occurs, indent },
    ...substitutes.flatMap((member) => (member.abstract ? [] : { ...localRow(member, ONCE), indent: indent + 1 })),
  ];
}

function wildcardRow(wildcard: Wildcard, noun: "element" | "attribute", occurs: Occurs): Row {
  const notes = (): string[] => [describeWildcard(wildcard, noun), wildcard.process];
  return { kind: "wildcard", name: `any ${noun}`, node: wildcard.node, occurs, notes };
}

function subtypeRows(type: ComplexType): Row[] {
  const subtypes = subtypesOf(type).map((subtype) => ({ ...typeRow(subtype), detail: undefined, indent: 1 }));
  const notes = (): string[] => ["xsi:type may name one of them"];
  return subtypes.length > 0 ? [{ kind: "list", name: "subtypes", node: type.node, notes }, ...subtypes] : [];
}
