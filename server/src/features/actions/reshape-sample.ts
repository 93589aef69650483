// The actions that carry a sample further: they add what it left out, or take another branch or subtype.
import { unlessFailure } from "../../base/problem";
import type { Range } from "../../base/source";
import { rangeOf } from "../../base/spans";
import { insertion } from "../../base/text-edits";
import { usableSubtypesOf } from "../../soap/samples/alternatives";
import { draftElement, draftParticle, type ElementOptions } from "../../soap/samples/elements";
import { XSI_NIL, XSI_TYPE } from "../../soap/samples/encoded";
import { isOmissionRemark, labelOf, omissionRemark } from "../../soap/samples/remarks";
import { nodesOf } from "../../xml/content";
import { type AttributeDraft, type ElementDraft, partsOf } from "../../xml/draft";
import { escapeAttribute } from "../../xml/escape";
import { nameKey } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeSpan, nameSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { termOf } from "../../xsd/content";
import { typeOf } from "../../xsd/derivation";
import type { Particle, TypeDefinition } from "../../xsd/model";
import type { Action } from "./action";
import { Change, withOwnLines } from "./change";
import { contentOptionsOf, type Fork, type Gap } from "./content-options";
import type { SamplePlace } from "./sample-place";

/** Of each kind, so that the menu stays one. Completion offers the rest. */
const MOST_ACTIONS = 25;

export function reshapeSample(place: SamplePlace): Action[] {
  const { element, offset, governing } = place;
  const { parent } = element;
  const { type } = governing(element);
  const parentType = parent && governing(parent).type;
  const own = type && contentOptionsOf(element, type);
  // On an element, the choice that it answers. Between elements, as on a comment, the choice that follows.
  const isBetween = offset >= element.contentStart && offset <= element.contentEnd && element.children.length > 0;
  const subject = isBetween ? element.children.find(({ start }) => start >= offset) : element;
  const forks = (isBetween ? own : parentType && parent && contentOptionsOf(parent, parentType))?.forks ?? [];
  return [
    ...(type && own ? fillingsOf(place, type, own.gaps) : []),
    ...forks.filter(({ taken }) => subject && taken.includes(subject)).flatMap((fork) => switchesOf(place, fork)),
    ...(subject ? subtypeChangesOf(place, subject) : []),
  ];
}

function fillingsOf(place: SamplePlace, type: TypeDefinition, gaps: readonly Gap[]): Action[] {
  const { element } = place;
  const nil = attributeOf(element, XSI_NIL.localName, NS.xsi);
  const drafted = gaps.flatMap((gap) => {
    const drafts = draftsOf(place, gap.particle, element);
    return drafts.length > 0 ? { ...gap, drafts } : [];
  });
  const attributes = absentAttributesOf(place, element, type, "full");
  if (drafted.length + attributes.length === 0) return [];
  const filling = (chosen: typeof drafted, added: readonly AttributeDraft[]): Change => {
    const change = new Change();
    if (nil) removeAttribute(change, nil);
    addAttributes(change, element, added);
    insertAll(change, element, chosen);
    const rest = [
      ...drafted.filter((gap) => !chosen.includes(gap)).map(({ particle }) => labelOf(particle)),
      ...attributes.filter((one) => !added.includes(one)).map(({ name }) => `@${name.localName}`),
    ];
    return withRemark(change, element, rest);
  };
  const all = { title: `Fill in what <${element.name}> leaves out`, change: filling(drafted, attributes) };
  if (nil || drafted.length + attributes.length === 1) return [all];
  const singles = drafted
    .slice(0, MOST_ACTIONS)
    .map((gap) => ({ title: `Add ${tagOf(gap.particle)}`, change: filling([gap], []) }));
  return [all, ...singles];
}

function switchesOf(place: SamplePlace, { taken, others }: Fork): Action[] {
  const [first] = taken;
  const parent = first?.parent;
  if (!parent) return [];
  return others.slice(0, MOST_ACTIONS).flatMap((particle) => {
    const drafts = draftsOf(place, particle, parent);
    if (drafts.length === 0) return [];
    const change = new Change().insertInPlaceOf(first, ...drafts);
    for (const child of taken.slice(1)) change.remove(child);
    return { title: `Switch to ${tagOf(particle)}`, change };
  });
}

/** What both types have stays as the user wrote it. */
function subtypeChangesOf(place: SamplePlace, element: XmlElement): Action[] {
  const { declaration, type: current } = place.governing(element);
  const declared = declaration && typeOf(declaration);
  if (declared?.kind !== "complexType" || attributeOf(element, XSI_NIL.localName, NS.xsi)) return [];
  const types = [...(declared.abstract ? [] : [declared]), ...usableSubtypesOf(declared, declaration)];
  const before = current ? contentOptionsOf(element, current) : undefined;
  return types
    .filter((type) => type !== current)
    .slice(0, MOST_ACTIONS)
    .flatMap((type) => {
      if (!type.name) return [];
      const { gaps, declared: kept } = contentOptionsOf(element, type);
      const isNew = ({ particle }: Gap): boolean =>
        particle.min > 0 || !before?.gaps.some((gap) => termOf(gap.particle) === termOf(particle));
      const change = new Change();
      const { uses } = attributesOf(type);
      for (const attribute of element.attributes) {
        const key = nameKey(attribute);
        const isGone = current && attributesOf(current).uses.has(key) && !uses.has(key);
        if (isGone || key === nameKey(XSI_TYPE)) removeAttribute(change, attribute);
      }
      addAttributes(change, element, [
        { name: XSI_TYPE, value: type.name },
        ...absentAttributesOf(place, element, type, "required"),
      ]);
      insertAll(
        change,
        element,
        gaps.filter(isNew).map((gap) => ({ ...gap, drafts: draftsOf(place, gap.particle, element) })),
      );
      for (const child of before?.declared ?? []) if (!kept.has(child)) change.remove(child);
      const rest = gaps.filter((gap) => !isNew(gap)).map(({ particle }) => labelOf(particle));
      return { title: `Change the type to ${type.name.localName}`, change: withRemark(change, element, rest) };
    });
}

function tagOf(particle: Particle): string {
  return labelOf(particle).replace(/^[^…]*/, "<$&>");
}

function draftsOf({ symbols, encoding }: SamplePlace, particle: Particle, parent: XmlElement): ElementDraft[] {
  try {
    return draftParticle(symbols, particle, parent, { extent: "usual", encoding });
  } catch (error) {
    return unlessFailure(error) ?? [];
  }
}

function absentAttributesOf(
  { symbols }: SamplePlace,
  element: XmlElement,
  type: TypeDefinition,
  extent: ElementOptions["extent"],
): AttributeDraft[] {
  const { uses } = attributesOf(type);
  if (uses.size === 0) return [];
  try {
    const { attributes } = draftElement(symbols, { name: element, type }, { extent });
    return attributes.filter(
      ({ name }) => uses.has(nameKey(name)) && !attributeOf(element, name.localName, name.namespace),
    );
  } catch (error) {
    return unlessFailure(error) ?? [];
  }
}

/** Those for one place go in together, since an empty element can be opened only once. */
function insertAll(change: Change, parent: XmlElement, gaps: readonly (Gap & { drafts: ElementDraft[] })[]): void {
  for (const index of new Set(gaps.map((gap) => gap.index))) {
    change.insert(parent, index, ...gaps.filter((gap) => gap.index === index).flatMap(({ drafts }) => drafts));
  }
}

function addAttributes(change: Change, element: XmlElement, attributes: readonly AttributeDraft[]): void {
  const prefixes = change.prefixesAt(element);
  const written = attributes.map(({ name, value }) => {
    const text = partsOf(value).map((part) =>
      typeof part === "string" ? part : (prefixes.write(part) ?? part.localName),
    );
    return ` ${prefixes.writeAttribute(name)}="${escapeAttribute(text.join(""))}"`;
  });
  if (written.length > 0) change.edit(element.document, insertion(rangeOf(nameSpan(element)).end, written.join("")));
}

function removeAttribute(change: Change, attribute: XmlAttribute): void {
  const { start, end } = rangeOf(attributeSpan(attribute));
  change.edit(attribute.owner.document, { start: start - 1, end, text: "" });
}

/** Brings the element's comment on what it leaves out up to date, if it has one. */
function withRemark(change: Change, element: XmlElement, rest: readonly string[]): Change {
  const { document } = element;
  const last = nodesOf(element).findLast((node) => node.kind !== "text");
  if (last?.kind !== "comment" || !isOmissionRemark(last.value)) return change;
  const range: Range = rest.length > 0 ? last : withOwnLines({ ...last, document });
  const text = rest.length > 0 ? `<!-- ${omissionRemark(rest)} -->` : "";
  return change.edit(document, { start: range.start, end: range.end, text });
}
