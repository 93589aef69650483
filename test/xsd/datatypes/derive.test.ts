import { expect, test } from "vitest";
import { listDatatype, unionDatatype } from "../../../server/src/xsd/datatypes/derive";
import { parseValue } from "../../../server/src/xsd/datatypes/values";
import { restrict, scope, type } from "./fixture";

const split = (facets: string) => facets.split(" ").filter(Boolean);

// The built-in type, the base's facets, the restriction's facets, and the fault of its last one.
test.each([
  ["string", "", "maxInclusive=1", "not-applicable"],
  ["int", "", "maxLength=1", "not-applicable"],
  ["double", "", "totalDigits=1", "not-applicable"],
  ["boolean", "", "enumeration=true", "not-applicable"],
  ["anySimpleType", "", "pattern=a", "not-applicable"],
  ["string", "", "length=1 length=1", "duplicate"],
  ["string", "", "length=-1", "invalid-value"],
  ["string", "", "maxLength=", "invalid-value"],
  ["decimal", "", "totalDigits=0", "invalid-value"],
  ["string", "", "whiteSpace=trim", "invalid-value"],
  ["int", "", "maxInclusive=1.5", "invalid-value"],
  ["int", "totalDigits=2", "maxInclusive=100", "invalid-value"],
  ["int", "", "enumeration=1 enumeration=a", "invalid-value"],
  ["string", "enumeration=a", "enumeration=b", "invalid-value"],
  ["string", "maxLength!=5", "maxLength=4", "fixed"],
  ["int", "minInclusive!=5", "minInclusive=6", "fixed"],
  ["int", "", "fractionDigits=1", "fixed"],
  ["date", "", "whiteSpace=preserve", "fixed"],
  ["token", "", "whiteSpace=replace", "widens"],
  ["string", "length=5", "length=4", "widens"],
  ["string", "maxLength=5", "maxLength=6", "widens"],
  ["string", "maxLength=5", "length=6", "widens"],
  ["string", "maxLength=5", "minLength=6", "widens"],
  ["NMTOKENS", "", "minLength=0", "widens"],
  ["decimal", "totalDigits=5", "totalDigits=6", "widens"],
  ["decimal", "totalDigits=2", "fractionDigits=3", "widens"],
  ["decimal", "fractionDigits=2", "fractionDigits=3", "widens"],
  ["byte", "", "maxInclusive=128", "widens"],
  ["int", "maxExclusive=5", "maxInclusive=5", "widens"],
  ["int", "minExclusive=5", "minInclusive=5", "widens"],
  ["int", "minInclusive=5", "maxExclusive=5", "widens"],
  ["int", "maxInclusive=5", "minExclusive=5", "widens"],
  ["duration", "maxInclusive=P1M", "maxInclusive=P30D", "widens"],
  ["string", "", "minLength=2 maxLength=1", "conflict"],
  ["string", "", "length=2 maxLength=2", "conflict"],
  ["string", "length=2", "minLength=1", "conflict"],
  ["decimal", "", "fractionDigits=3 totalDigits=2", "conflict"],
  ["int", "", "minInclusive=1 minExclusive=0", "conflict"],
  ["int", "", "maxExclusive=1 maxInclusive=0", "conflict"],
  ["int", "", "maxInclusive=1 minInclusive=2", "conflict"],
  ["int", "", "minInclusive=1 maxExclusive=1", "conflict"],
])("%s with %j, then %j: %s", (builtin, base, facets, kind) => {
  const { defects } = restrict(type(builtin, ...split(base)), ...split(facets));
  expect(defects).toMatchObject([{ kind, index: split(facets).length - 1 }]);
});

test.each([
  ["string", "maxLength!=5", "maxLength=+05"],
  ["string", "minLength=1", "minLength=1 length=3"],
  ["int", "maxExclusive=5", "maxExclusive=5"],
  ["int", "", "minExclusive=5 maxExclusive=5"],
  ["int", "", "minInclusive=5 maxInclusive=5 fractionDigits=0 whiteSpace=collapse"],
  ["int", "pattern=\\d{3}", "maxInclusive=5"],
  ["decimal", "fractionDigits=5", "totalDigits=3 fractionDigits=2"],
  ["string", "", "enumeration=a enumeration=a"],
])("%s with %j may be restricted by %j", (builtin, base, facets) => {
  expect(restrict(type(builtin, ...split(base)), ...split(facets)).defects).toEqual([]);
});

test("lists and unions take their own facets", () => {
  const defecty = (base: Parameters<typeof restrict>[0]) =>
    restrict(base, "pattern=1", "length=1", "maxInclusive=1").defects.map(({ index }) => index);
  expect(defecty(listDatatype(type("int")))).toEqual([2]);
  expect(defecty(unionDatatype([type("int")]))).toEqual([1, 2]);
});

test("a faulty facet is left out, and the rest hold", () => {
  const { datatype } = restrict("string", "maxLength=3", "minLength=4");
  expect(["abc", "abcd"].map((text) => parseValue(datatype, text, scope).ok)).toEqual([true, false]);
});

test("a malformed pattern has a range, and its alternatives refuse nothing", () => {
  const { datatype, defects } = restrict("string", "pattern=a", "pattern=b\\qc");
  expect(defects).toMatchObject([{ kind: "pattern", index: 1, start: 1, end: 3 }]);
  expect(parseValue(datatype, "b/c", scope).ok).toBe(true);
});
