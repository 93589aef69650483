// Texts that are likely to be values of one type and not of another. The caller tries them on both.
import { ROOT_SCOPE } from "../../xml/scopes";
import { type Atom, BOUND_FACETS, type BoundFacet, type Datatype, type Facets } from "../../xsd/datatypes/datatype";
import { readDecimal, scaled, unscaled } from "../../xsd/datatypes/decimal";
import { sampleValue } from "../../xsd/datatypes/sample";
import { boundsOf } from "../../xsd/datatypes/sample-ordered";
import { tryValue } from "../../xsd/datatypes/values";

/** What tells the built-in types apart. */
// prettier-ignore
const PROBES = [
  "text", "two words", "1", "0", "-1", "1.5", "1.0", "true", "false", "1E3", "INF", "-INF", "NaN", "a:b", "%", "a#b#c",
  "2025-01-15T09:30:00", "2025-01-15T09:30:00Z", "2025-01-15Z", "09:30:00Z", "P1Y", "PT1H", "-P1D", "+1", "01", "",
];

const OPPOSITES: Readonly<Record<BoundFacet, BoundFacet>> = {
  minInclusive: "maxExclusive",
  minExclusive: "maxInclusive",
  maxInclusive: "minExclusive",
  maxExclusive: "minInclusive",
};

/** No witness has a longer value. */
export const LONGEST = 100_000;
const MOST_DIGITS = 400;

export function* candidatesFor(sender: Datatype, receiver: Datatype): Generator<string> {
  const { facets } = receiver;
  yield* samplesOf(sender, 1);
  for (const name of BOUND_FACETS) {
    const bound = facets[name];
    const own = bound && boundIn(sender, bound);
    if (bound) yield bound.text;
    if (own) yield* samplesOf(narrowed(sender, { [OPPOSITES[name]]: own }), 1);
  }
  const [min, max] = [facets.length ?? facets.minLength, facets.length ?? facets.maxLength];
  const ownMin = sender.facets.length ?? sender.facets.minLength ?? 0;
  const ownMax = sender.facets.length ?? sender.facets.maxLength ?? Infinity;
  if (max !== undefined && max < Math.min(ownMax, LONGEST))
    yield* samplesOf(narrowed(sender, { minLength: Math.max(ownMin, max + 1) }), 1);
  if (min !== undefined && min > ownMin)
    yield* samplesOf(narrowed(sender, { maxLength: Math.min(ownMax, min - 1) }), 1);
  yield* samplesOf(sender, 2 + (facets.enumeration?.size ?? 0));
  for (const bound of boundsOf(sender.facets)) yield bound.text;
  if (sender.primitive === "decimal") yield* decimalsFor(sender, receiver);
  yield* PROBES;
}

/** Values that differ from plain ones only in their white space. */
export function* spacedCandidatesFor(sender: Datatype): Generator<string> {
  const [plain = ""] = samplesOf(sender, 1);
  yield* [` ${plain} `, " ", `${plain.slice(0, 1)}  ${plain.slice(3)}`, `${plain.slice(0, 1)}\t${plain.slice(2)}`];
  const { length, minLength } = sender.facets;
  yield " ".repeat(Math.min(length ?? minLength ?? 1, LONGEST));
  yield plain + " ".repeat(Math.min((length ?? sender.facets.maxLength ?? 0) + 1, LONGEST));
}

export function* samplesOf(datatype: Datatype, count: number): Generator<string> {
  for (let ordinal = 0; ordinal < count; ordinal++) {
    const value = sampleValue(datatype, { ordinal });
    if (value === undefined) return;
    yield typeof value === "string" ? value : value.localName;
  }
}

function narrowed(datatype: Datatype, facets: Partial<Facets>): Datatype {
  return { ...datatype, facets: { ...datatype.facets, ...facets } };
}

const NUMBERS = ["decimal", "float", "double"];

/** Another type's bound, in the terms of this one. */
function boundIn(datatype: Datatype, bound: Atom): Atom | undefined {
  const { primitive } = datatype;
  if (primitive === bound.datatype.primitive) return bound;
  if (!NUMBERS.includes(primitive)) return undefined;
  const open = { ...bound.datatype, primitive, builtin: primitive };
  const value = tryValue(
    narrowed(open, Object.fromEntries(BOUND_FACETS.map((name) => [name, undefined]))),
    bound.text,
    ROOT_SCOPE,
  );
  return value?.kind === "atom" ? value : undefined;
}

/** Numbers with more digits than the receiver takes, and those next to any bound. */
function* decimalsFor(sender: Datatype, receiver: Datatype): Generator<string> {
  const { totalDigits, fractionDigits } = receiver.facets;
  const limit = Math.min(totalDigits ?? 0, MOST_DIGITS);
  const bounds = [...boundsOf(sender.facets), ...boundsOf(receiver.facets)].map(({ text }) => text);
  const anchors = [...samplesOf(sender, 1), "0", ...bounds].flatMap((text) => readDecimal(text) ?? []);
  const finest = Math.max(limit, fractionDigits ?? 0) + 1;
  for (let scale = 0; scale <= Math.min(finest, sender.facets.fractionDigits ?? finest, MOST_DIGITS); scale++) {
    const large = 10n ** BigInt(limit) + 1n;
    for (const units of [large - 1n, 1n - large, large, -large]) yield unscaled(units, scale);
    for (const anchor of anchors) for (const step of [1n, -1n]) yield unscaled(scaled(anchor, scale) + step, scale);
  }
  for (const anchor of anchors) yield `${anchor}.0`;
}
