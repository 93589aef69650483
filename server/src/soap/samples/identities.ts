import { resolve } from "../../symbols/table";
import { partsOf } from "../../xml/draft";
import { nameKey, type QName } from "../../xml/names";
import { ROOT_SCOPE } from "../../xml/scopes";
import type { XmlAttribute } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { sampleValue } from "../../xsd/datatypes/sample";
import { mayHaveRole, type Role, tryValue, valueKey } from "../../xsd/datatypes/values";
import { typeOf } from "../../xsd/derivation";
import type { IdentityConstraint } from "../../xsd/model";
import { type NameTest, type Path, pathsOf } from "../../xsd/selectors";
import { datatypeOf } from "../../xsd/simple-types";
import { elementsIn, type SampleElement, type SampleValue, subtreeOf, textIn } from "./nodes";

/** A value, with the element that holds it as its text or in an attribute. */
interface Field {
  readonly owner: SampleElement;
  readonly sample: SampleValue;
}

/** An element that a constraint selects, with its fields where it has them. */
interface Row {
  readonly node: SampleElement;
  readonly fields: readonly (Field | undefined)[];
}

/**
 * Makes keys unique and references true (XSD 1.0 §3.11.4, §3.15.5). Gives the local names of optional elements and
 * attributes that the sample would need for that, and does not have.
 */
export function mendIdentities(top: SampleElement): string[] {
  const nodes = subtreeOf(top);
  const hosted = nodes.flatMap((host) =>
    (host.declaration?.constraints ?? []).map((constraint) => ({ host, constraint })),
  );
  const keys = hosted.filter(({ constraint }) => constraint.kind !== "keyref");
  const references = hosted.filter(({ constraint }) => constraint.kind === "keyref");
  return [
    ...keys.flatMap(({ host, constraint }) => mendKey(host, constraint)),
    ...references.flatMap(({ host, constraint }) => mendKeyReferences(host, constraint)),
    ...mendIdReferences(nodes),
  ];
}

/** How many other values a field tries before the next field has a turn. */
const TRIES = 50;

function mendKey(host: SampleElement, constraint: IdentityConstraint): string[] {
  const seen = new Set<string>();
  const rows = rowsOf(host, constraint);
  for (const { node, fields } of rows) {
    if (!fields.every((field) => field !== undefined)) continue;
    const key = (): string => JSON.stringify(fields.map(({ sample }) => keyOf(sample)));
    for (const { sample, owner } of fields) {
      const name = (owner.attributes.find((attribute) => attribute === sample) ?? owner).name.localName;
      for (let tries = 0; sample.datatype && tries < TRIES && seen.has(key()); tries++) {
        sample.value = sampleValue(sample.datatype, { name, ordinal: seen.size + tries }) ?? sample.value;
      }
    }
    if (seen.has(key())) removeIfOptional(node, host);
    seen.add(key());
  }
  const isIncomplete = constraint.kind === "key" && rows.some(({ fields }) => fields.includes(undefined));
  return isIncomplete ? constraint.fields.flatMap(namesIn) : [];
}

function mendKeyReferences(host: SampleElement, constraint: IdentityConstraint): string[] {
  const key = constraint.refer && resolve(constraint.refer);
  if (!key) return [];
  const targets = subtreeOf(host)
    .filter(({ declaration }) => declaration?.constraints.includes(key))
    .flatMap((keyHost) => rowsOf(keyHost, key));
  let dangling = false;
  for (const { fields } of rowsOf(host, constraint)) {
    if (!fields.every((field) => field !== undefined)) continue;
    const target = targets.find((row) => fields.every((field, index) => canTake(field, row.fields[index])));
    if (target) fields.forEach(({ sample }, index) => (sample.value = target.fields[index]?.sample.value ?? ""));
    else dangling ||= !fields.some((field) => removeField(field, host));
  }
  return dangling ? [key.selector, ...key.fields].flatMap(namesIn) : [];
}

function mendIdReferences(nodes: readonly SampleElement[]): string[] {
  const fields = nodes.flatMap((owner) =>
    [...owner.attributes, textIn(owner) ?? []].flat().map((sample) => ({ owner, sample })),
  );
  const withRole = (role: Role): Field[] =>
    fields.filter(({ sample }) => sample.datatype && mayHaveRole(sample.datatype, role));
  const ids = withRole("ID");
  let dangling = false;
  for (const reference of withRole("IDREF")) {
    const target = ids.find((id) => canTake(reference, id));
    if (target) reference.sample.value = target.sample.value;
    else if (!removeField(reference, undefined)) dangling = true;
  }
  return dangling ? nodes.flatMap(idAttributesOf) : [];
}

function idAttributesOf({ type }: SampleElement): string[] {
  return [...(type ? attributesOf(type).uses.values() : [])].flatMap(({ name, declaration }) => {
    const own = typeOf(declaration);
    return own && datatypeOf(own)?.builtin === "ID" ? name.localName : [];
  });
}

function canTake({ sample }: Field, source: Field | undefined): boolean {
  const value = source?.sample.value;
  if (!source || !sample.datatype) return source !== undefined && keyOf(sample) === keyOf(source.sample);
  return typeof value !== "string" || tryValue(sample.datatype, value, ROOT_SCOPE) !== undefined;
}

function keyOf({ value, datatype }: SampleValue): string {
  const read = datatype && typeof value === "string" ? tryValue(datatype, value, ROOT_SCOPE) : undefined;
  return read
    ? valueKey(read)
    : partsOf(value)
        .map((part) => (typeof part === "string" ? part : nameKey(part)))
        .join("");
}

function removeField({ owner, sample }: Field, within: SampleElement | undefined): boolean {
  const attribute = owner.attributes.find((candidate) => candidate === sample);
  if (!attribute?.optional) return removeIfOptional(owner, within);
  owner.attributes = owner.attributes.filter((other) => other !== attribute);
  return true;
}

/** Removes the element, or the nearest optional one around it. */
function removeIfOptional(node: SampleElement, within: SampleElement | undefined): boolean {
  for (let step = node; step.parent && step !== within; step = step.parent) {
    if (!step.optional) continue;
    const { children } = step.parent;
    const end = children.indexOf(step) + 1;
    let start = Math.max(0, end - 1);
    while (children[start - 1]?.kind === "comment") start--;
    children.splice(start, end - start);
    return true;
  }
  return false;
}

function rowsOf(host: SampleElement, { selector, fields }: IdentityConstraint): Row[] {
  const selected = new Set(readPaths(selector).flatMap((path) => select(host, path)));
  return [...selected].map((node) => ({
    node,
    fields: fields.map((field) => readPaths(field).flatMap((path) => fieldsAt(node, path))[0]),
  }));
}

function fieldsAt(node: SampleElement, path: Path): Field[] {
  const { attribute } = path;
  return select(node, path).flatMap((owner) => {
    const sample = attribute ? owner.attributes.find(({ name }) => passes(name, attribute)) : textIn(owner);
    return sample ? { owner, sample } : [];
  });
}

function select(from: SampleElement, { deep, steps }: Path): SampleElement[] {
  return steps.reduce(
    (nodes, test) => nodes.flatMap(elementsIn).filter(({ name }) => passes(name, test)),
    deep ? subtreeOf(from) : [from],
  );
}

function passes({ namespace, localName }: QName, test: NameTest): boolean {
  return (test.namespace ?? namespace) === namespace && (test.localName ?? localName) === localName;
}

function readPaths(xpath: XmlAttribute | undefined): readonly Path[] {
  const paths = xpath ? pathsOf(xpath) : [];
  return typeof paths === "string" ? [] : paths;
}

function namesIn(xpath: XmlAttribute | undefined): string[] {
  const [path] = readPaths(xpath);
  return path ? [...path.steps, path.attribute].flatMap((test) => test?.localName ?? []) : [];
}
