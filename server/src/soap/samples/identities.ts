// Makes a sample meet its keys, IDs and references.

import { resolve } from "../../symbols/table";
import { partsOf } from "../../xml/draft";
import { nameKey, type QName } from "../../xml/names";
import { ROOT_SCOPE } from "../../xml/scopes";
import type { XmlAttribute } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { sampleValue } from "../../xsd/datatypes/sample";
import { mayHaveRole, type Role, tryValue, valueKey } from "../../xsd/datatypes/values";
import { typeOf } from "../../xsd/derivation";
import { constraintsOf } from "../../xsd/derivation";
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

/** An element or attribute that the sample would need so many of, and has fewer. */
export interface Lack {
  readonly localName: string;
  readonly count: number;
}

/** Makes keys unique and references true (XSD 1.0 §3.11.4, §3.15.5), as far as the sample has what that takes. */
export function mendIdentities(top: SampleElement): Lack[] {
  const nodes = subtreeOf(top);
  const hosted = nodes.flatMap((host) =>
    (host.declaration ? constraintsOf(host.declaration) : []).map((constraint) => ({ host, constraint })),
  );
  const keys = hosted.filter(({ constraint }) => constraint.kind !== "keyref");
  const references = hosted.filter(({ constraint }) => constraint.kind === "keyref");
  const lacking = keys.flatMap(({ host, constraint }) => mendKey(host, constraint)).map(one);
  const keyRows = references.length > 0 ? keys.map(({ host, constraint }) => rowsOf(host, constraint)) : [];
  const mendReferences = (): Lack[] => {
    const distinct = new Distinct(
      keyRows,
      references.flatMap(({ host, constraint }) => rowsOf(host, constraint)),
    );
    return references.flatMap(({ host, constraint }) => mendKeyReferences(host, constraint, distinct));
  };
  // A key may itself refer to another, and so change after something has been made to refer to it.
  if (references.length > 1) mendReferences();
  return [...lacking, ...mendReferences(), ...mendIdReferences(nodes).map(one)];
}

function one(localName: string): Lack {
  return { localName, count: 1 };
}

/** Keeps the rows of each key apart while references among their fields are given their values. */
class Distinct {
  private readonly guards = new Map<SampleValue, { readonly row: Row; readonly taken: Map<string, Row> }[]>();

  constructor(keys: readonly (readonly Row[])[], references: readonly Row[]) {
    const open = new Set(references.flatMap(samplesOf));
    for (const rows of keys) {
      const taken = new Map<string, Row>();
      for (const row of rows.filter(({ fields }) => !fields.includes(undefined))) {
        const unsettled = samplesOf(row).filter((sample) => open.has(sample));
        if (unsettled.length === 0) taken.set(tupleOf(row), row);
        for (const sample of unsettled) this.guards.set(sample, [...(this.guards.get(sample) ?? []), { row, taken }]);
      }
    }
  }

  isGuarded(reference: Row): boolean {
    return samplesOf(reference).some((sample) => this.guards.has(sample));
  }

  /** Whether the values that the reference now has are free. If so, they are taken. */
  claim(reference: Row): boolean {
    const guards = samplesOf(reference).flatMap((sample) => this.guards.get(sample) ?? []);
    if (guards.some(({ row, taken }) => (taken.get(tupleOf(row)) ?? row) !== row)) return false;
    for (const { row, taken } of guards) taken.set(tupleOf(row), row);
    return true;
  }
}

function samplesOf({ fields }: Row): SampleValue[] {
  return fields.flatMap((field) => field?.sample ?? []);
}

function tupleOf(row: Row): string {
  return JSON.stringify(samplesOf(row).map(keyOf));
}

/** How many other values a field tries before the next field has a turn. */
const TRIES = 50;

function mendKey(host: SampleElement, constraint: IdentityConstraint): string[] {
  const seen = new Set<string>();
  const rows = rowsOf(host, constraint);
  for (const { node, fields } of rows) {
    if (!fields.every((field) => field !== undefined)) continue;
    const key = (): string => tupleOf({ node, fields });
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

function mendKeyReferences(host: SampleElement, constraint: IdentityConstraint, distinct: Distinct): Lack[] {
  const key = constraint.refer && resolve(constraint.refer);
  if (!key) return [];
  const targets = subtreeOf(host)
    .filter(({ declaration }) => declaration && constraintsOf(declaration).includes(key))
    .flatMap((keyHost) => rowsOf(keyHost, key));
  let dangling = 0;
  for (const [position, row] of rowsOf(host, constraint).entries()) {
    const { fields } = row;
    if (!fields.every((field) => field !== undefined)) continue;
    const takes = (target: Row): boolean => {
      if (!fields.every((field, index) => canTake(field, target.fields[index]))) return false;
      fields.forEach(({ sample }, index) => (sample.value = target.fields[index]?.sample.value ?? ""));
      return distinct.claim(row);
    };
    const first = distinct.isGuarded(row) ? position : 0;
    const isMended = targets.some((_, step) => takes(targets[(first + step) % targets.length] as Row));
    if (!isMended && !fields.some((field) => removeField(field, host))) dangling++;
  }
  if (dangling === 0) return [];
  const count = targets.length === 0 ? 1 : targets.length + dangling;
  return [...namesIn(key.selector).map((localName) => ({ localName, count })), ...key.fields.flatMap(namesIn).map(one)];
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
