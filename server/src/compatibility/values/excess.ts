// Whether every value of one simple type is a value of another, with a text that shows it where not.
import type { ValueDraft } from "../../xml/draft";
import { ROOT_SCOPE } from "../../xml/scopes";
import { compareAtoms } from "../../xsd/datatypes/compare";
import { BOUND_FACETS, type BoundFacet, type Datatype, NO_FACETS } from "../../xsd/datatypes/datatype";
import { roleOf, tryValue } from "../../xsd/datatypes/values";
import { candidatesFor, LONGEST, samplesOf, spacedCandidatesFor } from "./candidates";
import { isText, searchTexts } from "./texts";

export type Excess =
  | { readonly kind: "none" }
  /** It allows longer values than the receiver does, but none that a witness has room for. */
  | { readonly kind: "long" }
  | { readonly kind: "unknown"; readonly isPastLimit?: boolean }
  /** With `spaced`, only its white space makes the receiver refuse it. */
  | { readonly kind: "value"; readonly value: ValueDraft; readonly spaced?: boolean };

const NONE: Excess = { kind: "none" };
const UNKNOWN: Excess = { kind: "unknown" };

export function accepts(datatype: Datatype, text: string): boolean {
  return tryValue(datatype, text, ROOT_SCOPE) !== undefined;
}

/** What the sender allows and the receiver refuses. */
export function excessOf(sender: Datatype, receiver: Datatype): Excess {
  if (signatureOf(sender) === signatureOf(receiver) || takesAnyText(receiver)) return NONE;
  const firstOf = (texts: Iterable<string>): Excess | undefined => {
    for (const value of texts) if (accepts(sender, value) && !accepts(receiver, value)) return { kind: "value", value };
    return undefined;
  };
  const listed = listedValuesOf(sender);
  const plain = listed
    ? (firstOf(listed) ?? firstOf(listed.flatMap((text) => [`0${text}`, `+${text}`, `${text}.0`])) ?? NONE)
    : (firstOf(candidatesFor(sender, receiver)) ?? reasoned(sender, receiver, firstOf));
  if (plain.kind === "value" || sender.facets.whiteSpace === receiver.facets.whiteSpace) return plain;
  const spaced = firstOf(spacedCandidatesFor(sender));
  return spaced?.kind === "value" ? { ...spaced, spaced: true } : plain;
}

function takesAnyText(datatype: Datatype): boolean {
  const { enumeration, patterns, length, minLength, maxLength } = datatype.facets;
  const isPlain = ["anySimpleType", "string", "normalizedString", "token"].includes(datatype.builtin);
  return (
    isText(datatype) && isPlain && !enumeration && !patterns.length && !minLength && (length ?? maxLength) === undefined
  );
}

const MOST_LISTED = 1_000;

/** All of its values, where they are few. */
function listedValuesOf({ primitive, facets }: Datatype): string[] | undefined {
  if (facets.enumeration) return [...facets.enumeration.values()].map(({ text }) => text);
  if (primitive === "boolean") return ["true", "false", "1", "0"];
  if (primitive !== "decimal" || facets.fractionDigits !== 0 || facets.patterns.length > 0) return undefined;
  const numberOf = (name: BoundFacet, open: number): number => Number(facets[name]?.text ?? open);
  const low = Math.floor(Math.max(numberOf("minInclusive", -Infinity), numberOf("minExclusive", -Infinity)));
  const high = Math.min(numberOf("maxInclusive", Infinity), numberOf("maxExclusive", Infinity));
  if (!Number.isSafeInteger(low) || !(high - low <= MOST_LISTED)) return undefined;
  return Array.from({ length: high - low + 1 }, (_, index) => String(low + index));
}

type Trial = (texts: Iterable<string>) => Excess | undefined;

/** For types that no likely text tells apart. */
function reasoned(sender: Datatype, receiver: Datatype, firstOf: Trial): Excess {
  const textsOf = (found: readonly Excess[]): string[] =>
    found.flatMap((one) => (one.kind === "value" && typeof one.value === "string" ? one.value : []));
  const isNone = ({ kind }: Excess): boolean => kind === "none";
  if (sender.variety === "union" || receiver.variety === "union") {
    // What the two have on top of their members is the same, or else it must be tried with them.
    const bare = receiver.variety === "union" && ownFacetsOf(sender) === ownFacetsOf(receiver);
    const target = bare ? { ...receiver, facets: NO_FACETS } : receiver;
    if (sender.variety === "union") {
      const found = sender.members.map((member) => excessOf(member, target));
      return firstOf(textsOf(found)) ?? (found.every(isNone) ? NONE : UNKNOWN);
    }
    const found = receiver.members.map((member) => excessOf(sender, member));
    const isOpen = !receiver.facets.enumeration && receiver.facets.patterns.length === 0;
    return firstOf(textsOf(found)) ?? (isOpen && found.some(isNone) ? NONE : UNKNOWN);
  }
  const search = searchTexts(sender, receiver);
  const found = firstOf(search.texts);
  if (found) return found;
  const longest = ({ facets }: Datatype): number => facets.length ?? facets.maxLength ?? Infinity;
  const isPlain = sender.primitive === receiver.primitive && sender.facets.patterns.length === 0;
  if (isPlain && longest(receiver) >= LONGEST && longest(sender) > longest(receiver)) return { kind: "long" };
  if (search.isPastLimit) return { kind: "unknown", isPastLimit: true };
  if (receiver.item) {
    const items = excessOf(sender.item ?? sender, receiver.item);
    const count = Math.min(Math.max(1, sender.facets.length ?? sender.facets.minLength ?? 1), MOST_LISTED);
    const lists = textsOf([items]).map((item) => Array<string>(count).fill(item).join(" "));
    const [one = ""] = samplesOf(sender, 1);
    const fits = sender.item ? hasLengthsOf(sender, receiver) : !isText(sender) && !one.includes(" ");
    return firstOf(lists) ?? (isNone(items) && fits && search.none && !receiver.facets.enumeration ? NONE : UNKNOWN);
  }
  const role = roleOf(receiver);
  if (!search.none || (role && role !== roleOf(sender))) return UNKNOWN;
  return isText(receiver) || hasValuesOf(sender, receiver) ? NONE : UNKNOWN;
}

function hasLengthsOf({ facets: own }: Datatype, { facets: other }: Datatype): boolean {
  return (
    (own.length ?? own.minLength ?? 0) >= (other.length ?? other.minLength ?? 0) &&
    (own.length ?? own.maxLength ?? Infinity) <= (other.length ?? other.maxLength ?? Infinity)
  );
}

/** Whether the receiver's facets of value follow from the sender's. */
function hasValuesOf(sender: Datatype, receiver: Datatype): boolean {
  const [own, other] = [sender.facets, receiver.facets];
  if (other.enumeration) return false;
  if (other.explicitTimezone && ![own.explicitTimezone, "optional"].includes(other.explicitTimezone)) return false;
  const isUnbounded = BOUND_FACETS.every((name) => !other[name]);
  if (sender.primitive !== receiver.primitive) {
    // A string that is spelled as the number must be has passed the search of texts.
    if (receiver.primitive === "decimal")
      return (
        isUnbounded &&
        other.totalDigits === undefined &&
        (receiver.builtin !== "decimal" || other.fractionDigits === undefined)
      );
    const isWider =
      receiver.primitive === "double" ? ["decimal", "float"] : receiver.primitive === "float" ? ["decimal"] : [];
    return isWider.includes(sender.primitive) && (isUnbounded || own.patterns.length === 0);
  }
  // Without patterns, the candidates have tried each side of every bound and count of digits.
  if (sender.primitive === "decimal" && own.patterns.length === 0) return true;
  return (
    hasLengthsOf(sender, receiver) &&
    (own.totalDigits ?? Infinity) <= (other.totalDigits ?? Infinity) &&
    (own.fractionDigits ?? Infinity) <= (other.fractionDigits ?? Infinity) &&
    BOUND_FACETS.every((name) => hasBound(sender, receiver, name))
  );
}

function hasBound(sender: Datatype, receiver: Datatype, name: BoundFacet): boolean {
  const bound = receiver.facets[name];
  if (!bound) return true;
  return BOUND_FACETS.some((ownName) => {
    const own = sender.facets[ownName];
    if (!own || ownName.slice(0, 3) !== name.slice(0, 3)) return false;
    const inward = compareAtoms(own, bound) * (name.startsWith("min") ? 1 : -1);
    return inward > 0 || (inward === 0 && (name.endsWith("Inclusive") || ownName === name));
  });
}

const signatures = new WeakMap<Datatype, string>();

/** Equal for types that are written alike, whatever their names and the order of their values. */
export function signatureOf(datatype: Datatype): string {
  let signature = signatures.get(datatype);
  if (signature !== undefined) return signature;
  const { variety, builtin, item, members } = datatype;
  const parts = (item ? [item] : members).map(signatureOf);
  signatures.set(datatype, (signature = `${variety} ${builtin}(${parts.join()})${ownFacetsOf(datatype)}`));
  return signature;
}

function ownFacetsOf({ facets }: Datatype): string {
  return JSON.stringify([
    facets.whiteSpace,
    facets.explicitTimezone,
    [facets.length, facets.minLength, facets.maxLength, facets.totalDigits, facets.fractionDigits],
    BOUND_FACETS.map((name) => facets[name]?.text),
    facets.patterns.map((group) => group.map(({ source }) => source)),
    facets.enumeration && [...facets.enumeration.keys()].sort(),
  ]);
}
