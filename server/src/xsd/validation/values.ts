import { nearestName } from "../../base/nearest";
import type { Span } from "../../base/spans";
import { quoted } from "../../base/wording";
import { contentSpan, valueSpan } from "../../xml/spans";
import type { XmlAttribute, XmlElement } from "../../xml/tree";
import { knownDatatype } from "../datatypes/builtins";
import { type Datatype, inVersion } from "../datatypes/datatype";
import { type Atom, parseValue, roleOf, tryValue, type Value, valueKey } from "../datatypes/values";
import type { ValueConstraint } from "../model";
import { instanceProblem } from "./rules";
import type { Run } from "./run";

const STRING = knownDatatype("string");

type Holder = XmlElement | XmlAttribute;

export function spanOfValue(node: Holder): Span {
  return "owner" in node ? valueSpan(node) : contentSpan(node);
}

function elementOf(node: Holder): XmlElement {
  return "owner" in node ? node.owner : node;
}

/** Checks the text of an element or an attribute. An empty element has its default or fixed value. */
export function checkValue(run: Run, node: Holder, text: string, declared: Datatype, given?: ValueConstraint): void {
  if (declared === STRING && !given) return;
  const datatype = inVersion(declared, run.symbols.xsd);
  const defaulted = given !== undefined && text === "" && !("owner" in node);
  const { scope } = defaulted ? given.attribute.owner : elementOf(node);
  const written = defaulted ? given.attribute.value : text;
  const value = tryValue(datatype, written, scope);
  if (value) noteRoles(run, node, value, "owner" in node ? node.owner : node.parent);
  if (given?.kind === "fixed" && !defaulted) {
    const fixed = tryValue(datatype, given.attribute.value, given.attribute.owner.scope);
    if (!value || !fixed || valueKey(fixed) !== valueKey(value)) return reportFixed(run, node, text, given);
  }
  const defect = value ? undefined : parseValue(datatype, written, scope);
  if (defect && !defect.ok) {
    const replacements = fits(node, text) ? defect.replacements : undefined;
    const code = defect.kind === "assertion" ? "failed-assertion" : "invalid-value";
    run.problems.push(instanceProblem(code, spanOfValue(node), defect.message, { replacements }));
  }
}

export function reportFixed(run: Run, node: Holder, text: string, { attribute }: ValueConstraint): void {
  const message = `The schema fixes this value at ${quoted(attribute.value)}, but it is ${quoted(text)}.`;
  const replacements = fits(node, text) && !/[<&"']/.test(attribute.value) ? [attribute.value] : undefined;
  run.problems.push(instanceProblem("fixed-value", spanOfValue(node), message, { replacements }));
}

/** The span of an empty element is its name, which no value can replace. */
function fits(node: Holder, text: string): boolean {
  return "owner" in node || (text.trim() !== "" && node.children.length === 0);
}

/** `bearer` is the element that an ID in the value identifies: an attribute's owner, or an element's parent. */
export function noteRoles(run: Run, node: Holder, value: Value, bearer: XmlElement | undefined): void {
  if (value.kind === "atom") noteRole(run, node, value, bearer);
  else for (const item of value.items) noteRole(run, node, item, bearer);
}

function noteRole(run: Run, node: Holder, { datatype, text }: Atom, bearer: XmlElement | undefined): void {
  const role = roleOf(datatype);
  if (role === "IDREF") run.idReferences.push({ id: text, node });
  if (role === "ID") {
    const first = run.ids.get(text);
    const is11 = run.symbols.xsd === "1.1";
    if (is11 && !bearer) {
      const message =
        "An ID in an element's text identifies the element's parent, and the root has none. Put the ID in an attribute or a child.";
      return void run.problems.push(instanceProblem("invalid-value", spanOfValue(node), message));
    }
    if (!first) return void run.ids.set(text, { node, bearer });
    // XSD 1.1 §3.17.5.2: one element may have the same ID twice.
    if (is11 && first.bearer === bearer) return;
    const related = [{ span: spanOfValue(first.node), message: "It is first used here." }];
    const message = `The ID ${quoted(text)} is already in use. Each ID must be unique in the document.`;
    run.problems.push(instanceProblem("duplicate-id", spanOfValue(node), message, { related }));
  }
  if (role === "NOTATION" && run.symbols.xsd === "1.1" && !datatype.facets.enumeration) {
    const message = "xs:NOTATION has no values as it is. In the schema, restrict it and enumerate the notations.";
    run.problems.push(instanceProblem("invalid-value", spanOfValue(node), message));
  }
  if (role === "ENTITY" && !isUnparsedEntity(elementOf(node), text)) {
    const message = `${quoted(text)} is not an unparsed entity. Declare it in the DOCTYPE, with NDATA.`;
    run.problems.push(instanceProblem("invalid-value", spanOfValue(node), message));
  }
}

function isUnparsedEntity({ document }: XmlElement, name: string): boolean {
  const prolog = document.text.slice(document.extent.start, document.root?.start);
  // An external subset is never read, so it may declare anything.
  if (/<!DOCTYPE\s+\S+\s+(SYSTEM|PUBLIC)/.test(prolog)) return true;
  return [...prolog.matchAll(/<!ENTITY\s+(\S+)\s[^<>]*\sNDATA\s/g)].some((match) => match[1] === name);
}

export function checkIdReferences({ ids, idReferences, problems }: Run): void {
  for (const { id, node } of idReferences) {
    if (ids.has(id)) continue;
    const near = ids.size < 1_000 ? nearestName(id, ids.keys()) : undefined;
    const advice = near ? `Did you mean "${near}"?` : "Refer to an ID that an element has.";
    problems.push(instanceProblem("unknown-id", spanOfValue(node), `No element has the ID ${quoted(id)}. ${advice}`));
  }
}
