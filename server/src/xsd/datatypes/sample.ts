import { type QName, splitName } from "../../xml/names";
import { ROOT_SCOPE } from "../../xml/scopes";
import type { Scope } from "../../xml/tree";
import { LONGEST_SAMPLE } from "../patterns/spell";
import { valueKey } from "./compare";
import { type Datatype, qnameOf, type Value } from "./datatype";
import { readValue } from "./read";
import { COMMON_FORMATS, hintedTexts, spellingsOf } from "./sample-hints";
import { boundsOf, decimalRuns, durationRuns, floatRuns, momentRuns, type Run } from "./sample-ordered";
import { allowedLengths, binaryRun, patternRuns, wordRun } from "./sample-text";

export interface SampleOptions {
  /** The local name of the element or attribute, which may suggest a value. */
  readonly name?: string;
  /** From 0, the most natural value. Each gives another, until the type has no more and they come round again. */
  readonly ordinal?: number;
}

/**
 * A valid value, always the same for the same arguments. A QName is given as such, since its text
 * depends on the prefixes where it is written. Undefined where none was found: the facets may allow none.
 */
export function sampleValue(datatype: Datatype, options: SampleOptions = {}): string | QName | undefined {
  const value = nthValue(datatype, options.name ?? "", options.ordinal ?? 0);
  return value && (qnameOf(value) ?? value.text);
}

interface Series {
  readonly found: Value[];
  readonly rest: Iterator<Value, void>;
}

const seriesByType = new WeakMap<Datatype, Map<string, Series>>();
/** Built-in types live as long as the process, so the names remembered for each are limited. */
const NAMES_KEPT = 500;

function nthValue(datatype: Datatype, name: string, ordinal: number): Value | undefined {
  let byName = seriesByType.get(datatype);
  if (!byName || byName.size > NAMES_KEPT) seriesByType.set(datatype, (byName = new Map<string, Series>()));
  let series = byName.get(name);
  if (!series) byName.set(name, (series = { found: [], rest: distinctValues(datatype, name) }));
  const { found, rest } = series;
  while (found.length <= ordinal) {
    const next = rest.next();
    if (next.done) break;
    found.push(next.value);
  }
  return found[ordinal % found.length];
}

/** With or without a time zone, as XSD 1.1's explicitTimezone demands. */
function zoned(text: string, { facets: { explicitTimezone } }: Datatype): string {
  if (explicitTimezone !== "required" && explicitTimezone !== "prohibited") return text;
  const [zone = ""] = /(?:Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
  return explicitTimezone === "required" ? text + (zone ? "" : "Z") : text.slice(0, text.length - zone.length);
}

/** After so many texts in a row that are invalid or not new, a run is given up. */
const PATIENCE = { counting: 3, patterns: 300 };

function* distinctValues(datatype: Datatype, name: string): Generator<Value, void> {
  const seen = new Set<string>();
  const isNew = (value: Value): boolean => value.text !== "" && seen.size < seen.add(valueKey(value)).size;
  function* follow(runs: Iterable<Run>, patience: number, scope = ROOT_SCOPE): Generator<Value> {
    for (const run of runs) {
      for (let index = 0, misses = 0; misses < patience; index++) {
        const text = run(index);
        if (text === undefined) break;
        const value = readValue(datatype, zoned(text, datatype), scope);
        // Long texts cost more, so they get fewer tries.
        if (value.kind === "violation" || !isNew(value)) misses += 1 + (text.length >> 10);
        else {
          misses = 0;
          yield value;
        }
      }
    }
  }

  const { enumeration, patterns } = datatype.facets;
  for (const listed of enumeration?.values() ?? []) {
    const value = readValue(datatype, listed.text, scopeFor(listed));
    if (value.kind !== "violation" && isNew(value)) yield value;
  }
  if (!enumeration) {
    const hints = [
      ...plausibleTexts(datatype, name),
      ...datatype.facets.assertions.flatMap((one) => one.likelyTexts()),
    ];
    yield* follow([(index) => hints[index]], Infinity);
    if (datatype.variety === "union") {
      for (const member of datatype.members) {
        const first = nthValue(member, name, 0);
        if (first) yield* follow([(index) => memberText(member, name, index)], PATIENCE.patterns, scopeFor(first));
      }
    } else {
      yield* follow(typeRuns(datatype, name), PATIENCE.counting);
    }
  }
  // An enumerated value may have to be spelled in another way to match a pattern.
  if (patterns.length > 0 || (!enumeration && datatype.builtin === "language")) {
    yield* follow(patternRuns(datatype), PATIENCE.patterns);
  }
  const empty = readValue(datatype, "", ROOT_SCOPE);
  if (empty.kind !== "violation" && seen.size === 0) yield empty;
}

/** A scope in which an enumerated QName means what it meant in its schema. */
function scopeFor(value: Value): Scope {
  const name = qnameOf(value);
  if (!name) return ROOT_SCOPE;
  const { prefix } = splitName(value.text);
  return { parent: ROOT_SCOPE, namespaces: new Map([[prefix, name.namespace]]), declarations: [] };
}

function memberText(member: Datatype, name: string, index: number): string | undefined {
  return nthValue(member, name, index)?.text;
}

const UNHINTED = new Set(["ID", "IDREF", "ENTITY", "QName", "NOTATION", "boolean", "hexBinary", "base64Binary"]);

function plausibleTexts(datatype: Datatype, name: string): readonly string[] {
  const { variety, builtin, primitive, facets } = datatype;
  if (variety !== "atomic" || UNHINTED.has(builtin)) return [];
  const hinted = hintedTexts(name);
  if (primitive === "anyURI") return hinted.filter((text) => text.startsWith("https:"));
  if (primitive !== "string" || facets.patterns.length === 0) return hinted;
  // A pattern that also takes a text's characters in another order only lists characters, and describes no format.
  const refuses = (text: string): boolean => readValue(datatype, text, ROOT_SCOPE).kind === "violation";
  return [
    ...hinted,
    ...hinted.flatMap(spellingsOf),
    ...COMMON_FORMATS.filter((text) => !refuses(text) && refuses([...text].sort().reverse().join(""))),
    ...(hinted.length === 0 && name !== "" ? spellingsOf(name) : []),
  ];
}

function* typeRuns(datatype: Datatype, name: string): Generator<Run> {
  const { primitive, builtin, facets, item } = datatype;
  const lengths = allowedLengths(datatype);
  if (item) {
    if (lengths.min > LONGEST_SAMPLE / 10) return;
    const items = (index: number): (string | undefined)[] =>
      Array.from({ length: lengths.min }, (_, at) => memberText(item, name, index + at)?.replaceAll(" ", ""));
    yield (index) => items(index).join(" ");
    return;
  }
  switch (primitive) {
    case "anySimpleType":
    case "string":
      if (builtin === "ID" || builtin === "IDREF") yield (index) => `id${index + 1}`;
      if (builtin === "language") yield (index) => ["en", "de", "fr", "en-US"][index];
      else if (name !== "") yield wordRun(builtin === "ID" || builtin === "IDREF" ? "id" : name, lengths);
      if (builtin !== "language") yield wordRun("text", lengths);
      break;
    case "anyURI":
      for (const uri of ["https://example.com/", "urn:example:a", "a"]) {
        if (uri.length <= lengths.max) yield wordRun(uri, lengths);
      }
      break;
    case "QName":
    case "NOTATION":
      yield wordRun("name", { min: 1, max: Infinity });
      break;
    case "boolean":
      for (const text of ["true", "false", "1", "0"]) yield () => text;
      break;
    case "hexBinary":
    case "base64Binary":
      yield binaryRun(datatype);
      break;
    case "decimal":
      yield* decimalRuns(datatype);
      break;
    case "float":
    case "double":
      yield* floatRuns(datatype);
      break;
    case "duration":
      yield* durationRuns(datatype);
      break;
    default:
      yield* momentRuns(primitive, datatype);
  }
  for (const bound of boundsOf(facets)) yield () => bound.text;
}
